package selfforce.engine;

import java.util.List;
import selfforce.numerics.Direction;

/** A logically rectangular piece of the sphere of directions; the column index runs fastest. */
public record Panel(int rows, int columns, List<Direction> directions) {}
