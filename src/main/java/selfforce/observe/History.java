package selfforce.observe;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import selfforce.core.Stateful;

/** The samples of some quantities over the last stretch of time, and their statistics. */
final class History implements Stateful {
  private final List<String> names;
  private final double duration;

  /** Each is a time and then the quantities. Only the first may be older than the duration. */
  private final List<double[]> samples = new ArrayList<>();

  History(List<String> names, double duration) {
    this.names = names;
    this.duration = duration;
  }

  void add(double time, double[] values) {
    double[] sample = new double[1 + names.size()];
    sample[0] = time;
    System.arraycopy(values, 0, sample, 1, names.size());
    samples.add(sample);
    while (samples.size() > 1 && samples.get(1)[0] <= time - duration) {
      samples.removeFirst();
    }
  }

  double span() {
    return samples.isEmpty() ? 0 : Math.min(duration, samples.getLast()[0] - samples.getFirst()[0]);
  }

  double latest(String name) {
    return samples.isEmpty() ? 0 : samples.getLast()[column(name)];
  }

  /** The mean of the line through the samples, over exactly the span. */
  double mean(String name) {
    if (samples.size() < 2) {
      return latest(name);
    }
    int column = column(name);
    double start = samples.getLast()[0] - span();
    double integral = 0;
    for (int i = 1; i < samples.size(); i++) {
      double[] left = samples.get(i - 1);
      double[] right = samples.get(i);
      double width = right[0] - Math.max(start, left[0]);
      double slope = (right[column] - left[column]) / (right[0] - left[0]);
      integral += width * (right[column] - slope * width / 2);
    }
    return integral / span();
  }

  /** The largest distance of a sample within the span from the mean. */
  double scatter(String name) {
    double mean = mean(name);
    int column = column(name);
    return samples.stream()
        .filter(sample -> sample[0] >= samples.getLast()[0] - duration)
        .mapToDouble(sample -> Math.abs(sample[column] - mean))
        .max()
        .orElse(0);
  }

  private int column(String name) {
    return 1 + names.indexOf(name);
  }

  @Override
  public String stateName() {
    return "recent_samples";
  }

  @Override
  public double[] saveState() {
    return samples.stream().flatMapToDouble(Arrays::stream).toArray();
  }

  @Override
  public void restoreState(double[] state) {
    samples.clear();
    int width = 1 + names.size();
    for (int from = 0; from < state.length; from += width) {
      samples.add(Arrays.copyOfRange(state, from, from + width));
    }
  }
}
