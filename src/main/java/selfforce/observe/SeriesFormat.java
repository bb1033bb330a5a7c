package selfforce.observe;

import java.util.List;

/**
 * A series that the observers produce.
 *
 * @param file its path within the run directory
 * @param header its units and conventions, a line each, without comment marks
 * @param columns the names of all its columns; the one named {@code step} holds whole numbers
 */
public record SeriesFormat(String file, List<String> header, List<String> columns) {}
