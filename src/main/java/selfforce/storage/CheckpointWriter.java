package selfforce.storage;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;
import selfforce.core.Failure;
import selfforce.core.Stateful;
import selfforce.engine.FieldState;
import selfforce.parallel.Box;
import selfforce.storage.Manifest.Dataset;
import selfforce.storage.Manifest.Part;

/**
 * Writes one rank's files of one checkpoint.
 *
 * <p>jHDF holds a file's arrays until it closes, so the fields go out in files of bounded size that
 * reuse one set of arrays. It writes a row at a time, so a box is stored as [field][i][j and k],
 * with long rows. A second thread checks and forces each file while the next is written.
 */
final class CheckpointWriter implements AutoCloseable {
  /** A file holds up to this many times the bytes of the largest dataset. */
  static final int FILE_TO_DATASET = 16;

  private final Path folder;
  private final ExecutorService sealer = Executors.newSingleThreadExecutor();
  private final List<Part> parts = Collections.synchronizedList(new ArrayList<>());
  private final List<CompletableFuture<Void>> sealing = new ArrayList<>();
  private final List<double[][][]> buffers = new ArrayList<>();
  private final Map<String, Object> arrays = new LinkedHashMap<>();
  private final List<Dataset> datasets = new ArrayList<>();
  private final ByteBuffer bytes = ByteBuffer.allocate(1 << 14).order(ByteOrder.LITTLE_ENDIAN);

  CheckpointWriter(Path folder) {
    this.folder = folder;
  }

  void writeFields(FieldState state, int rank, long datasetBytes) {
    int fields = state.fieldNames().size();
    long maxPoints = datasetBytes / Double.BYTES / fields;
    List<Box> chunks = Chunks.of(state.localBoxes(), maxPoints);
    int file = 0;
    long points = 0;
    for (int n = 0; n < chunks.size(); n++) {
      Box box = chunks.get(n);
      double[][][] values = buffer(fields, box);
      CRC32C sum = new CRC32C();
      for (int field = 0; field < fields; field++) {
        for (int i = box.i0(); i < box.i1(); i++) {
          double[] row = values[field][i - box.i0()];
          state.get(field, box.with(0, i, i + 1), row, 0);
          addTo(sum, row);
        }
      }
      String name =
          String.format(
              Locale.ROOT, "block%d_i%d_j%d_k%d", box.block(), box.i0(), box.j0(), box.k0());
      add(name, box, values, fields * box.size(), sum);
      points += box.size();
      if (n + 1 == chunks.size() || points + maxPoints > FILE_TO_DATASET * maxPoints) {
        writeFile("rank-" + rank + "-part-" + file++ + ".h5");
        points = 0;
      }
    }
  }

  void writeStates(List<? extends Stateful> states) {
    for (Stateful state : states) {
      double[] values = state.saveState();
      if (values.length > 0) {
        CRC32C sum = new CRC32C();
        addTo(sum, values);
        add(state.stateName(), null, values, values.length, sum);
      }
    }
    if (!datasets.isEmpty()) {
      writeFile("state.h5");
    }
  }

  /** The files, once all are on disk. */
  List<Part> finish() {
    try {
      sealing.forEach(CompletableFuture::join);
    } catch (CompletionException e) {
      throw e.getCause() instanceof Failure failure ? failure : e;
    }
    return parts;
  }

  @Override
  public void close() {
    sealer.close();
  }

  private double[][][] buffer(int fields, Box box) {
    int slot = datasets.size();
    int row = box.length(1) * box.length(2);
    if (slot < buffers.size()) {
      double[][] plane = buffers.get(slot)[0];
      if (plane.length != box.length(0) || plane[0].length != row) {
        buffers.subList(slot, buffers.size()).clear();
      }
    }
    if (slot == buffers.size()) {
      buffers.add(new double[fields][box.length(0)][row]);
    }
    return buffers.get(slot);
  }

  private void addTo(CRC32C sum, double[] values) {
    int step = bytes.capacity() / Double.BYTES;
    for (int from = 0; from < values.length; from += step) {
      int count = Math.min(step, values.length - from);
      bytes.asDoubleBuffer().put(values, from, count);
      sum.update(bytes.array(), 0, count * Double.BYTES);
    }
  }

  private void add(String name, @Nullable Box box, Object array, long values, CRC32C sum) {
    if (arrays.put(name, array) != null) {
      throw new IllegalArgumentException("two parts of the state are named " + name);
    }
    datasets.add(new Dataset(name, box, 0, values * Double.BYTES, Checksums.hex(sum)));
  }

  private void writeFile(String name) {
    Path file = folder.resolve(name);
    AtomicFiles.writing(file, () -> Hdf5.write(file, arrays));
    List<Dataset> written = List.copyOf(datasets);
    arrays.clear();
    datasets.clear();
    sealing.add(
        CompletableFuture.runAsync(
            () -> AtomicFiles.writing(file, () -> parts.add(PartFile.seal(file, written))),
            sealer));
  }
}
