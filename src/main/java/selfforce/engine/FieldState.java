package selfforce.engine;

import java.util.List;
import selfforce.parallel.Box;

/**
 * An engine's evolved numbers between steps, addressed by global index, so that any layout can read
 * what any other wrote. Values are copied in row-major order, k fastest.
 */
public interface FieldState {
  List<String> fieldNames();

  /** The whole of each block. Every field has a value at every point of these. */
  List<Box> blocks();

  /** The boxes that this rank holds. Those of all ranks tile the blocks. */
  List<Box> localBoxes();

  /** Copies a field over a box that lies within one local box into {@code to}, from offset on. */
  void get(int field, Box box, double[] to, int offset);

  /** The reverse of {@link #get}. Several threads may set boxes that do not overlap. */
  void set(int field, Box box, double[] from, int offset);

  /** Where a point lies, for an error message: its block and radius. */
  String describe(int block, int i, int j, int k);
}
