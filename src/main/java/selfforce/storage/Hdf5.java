package selfforce.storage;

import io.jhdf.HdfFile;
import io.jhdf.WritableHdfFile;
import io.jhdf.exceptions.HdfException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;

/** Writes HDF5 files through jHDF, with its faults as ordinary I/O faults. */
final class Hdf5 {
  private Hdf5() {}

  /** The file must be new, since jHDF does not shorten one that it writes over. */
  static void write(Path file, Map<String, ?> datasets) throws IOException {
    try (WritableHdfFile hdf = HdfFile.write(file)) {
      datasets.forEach(hdf::putDataset);
    } catch (HdfException e) {
      throw new IOException(e);
    }
  }
}
