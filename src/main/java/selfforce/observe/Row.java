package selfforce.observe;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;

/** One line of the series in {@code file}, with a value for each of its columns. */
public record Row(String file, List<Double> values) {
  static Row of(String file, double time, long step, double... values) {
    DoubleStream all =
        DoubleStream.concat(DoubleStream.of(time, (double) step), Arrays.stream(values));
    return new Row(file, all.boxed().toList());
  }
}
