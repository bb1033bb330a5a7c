package selfforce.multiblock;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import selfforce.parallel.Workers;

/** One rank's patches, and the workers that go over them. Each patch stays with one worker. */
final class Crew implements AutoCloseable {
  /** Work on the patch with this index in {@link #patches}. */
  @FunctionalInterface
  interface Task {
    void run(int patch, Scratch scratch);
  }

  final List<Patch> patches = new ArrayList<>();
  final Workers workers;
  private final int[][] assigned;
  private final Scratch[] scratch;

  Crew(Grid grid, Layout layout, int rank) {
    for (int t = 0; t < layout.tiles.size(); t++) {
      if (layout.tiles.get(t).rank() == rank) {
        patches.add(new Patch(t, layout.tiles.get(t).box(), grid));
      }
    }
    assigned = new int[layout.workers][];
    scratch = new Scratch[layout.workers];
    for (int w = 0; w < layout.workers; w++) {
      int worker = w;
      assigned[w] =
          IntStream.range(0, patches.size())
              .filter(n -> layout.tiles.get(patches.get(n).index).worker() == worker)
              .toArray();
      int planes =
          IntStream.of(assigned[w])
              .map(n -> grid.ring(patches.get(n).box).length())
              .max()
              .orElse(0);
      scratch[w] = new Scratch(planes, Layout.MAX_LINE);
    }
    workers = new Workers(layout.workers);
  }

  <T> List<T> map(Function<Patch, T> function) {
    return patches.stream().map(function).toList();
  }

  void forEach(Task task) {
    workers.onEach(
        worker -> {
          for (int patch : assigned[worker]) {
            task.run(patch, scratch[worker]);
          }
        });
  }

  @Override
  public void close() {
    workers.close();
  }
}
