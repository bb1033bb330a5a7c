package selfforce.observe;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.apache.commons.math3.complex.Complex;

/**
 * The series of one sphere's modes: one table of them all, and if asked a file for each in the
 * layout of the Einstein Toolkit's Multipole thorn.
 *
 * @param offset what to add to the evolution's time to get the sphere's own
 */
record Waveform(double radius, double offset, int maxDegree, boolean multipoleFiles) {
  /** Readers of the Multipole layout need a number for the radius. */
  private static final double MULTIPOLE_INFINITY = 1e9;

  private static final String CONVENTION =
      "r psi = sum of C_lm Y_lm for the whole field per unit charge; the Y_lm are orthonormal, with"
          + " the Condon-Shortley sign, in ingoing Kerr angles";

  /** The sphere's name in files and columns: {@code infinity}, or like {@code r50}. */
  String label() {
    return Double.isInfinite(radius)
        ? "infinity"
        : "r" + BigDecimal.valueOf(radius).stripTrailingZeros().toPlainString();
  }

  /** The sphere's place and clock, for a header. */
  String description() {
    return String.format(
        Locale.ROOT,
        "sphere %s: radius = %s, time_offset = %s; t + time_offset is %s",
        label(),
        radius,
        offset,
        Double.isInfinite(radius) ? "the retarded time u" : "Kerr-Schild time there");
  }

  List<SeriesFormat> formats() {
    List<String> columns = new ArrayList<>(List.of("t", "step", "t_sphere"));
    List<SeriesFormat> formats = new ArrayList<>();
    for (int l = 0; l <= maxDegree; l++) {
      for (int m = 0; m <= l; m++) {
        columns.addAll(List.of("re_" + l + "_" + m, "im_" + l + "_" + m));
      }
      for (int m = -l; multipoleFiles && m <= l; m++) {
        List<String> header = List.of(CONVENTION, description());
        formats.add(new SeriesFormat(multipoleFile(l, m), header, List.of("t_sphere", "re", "im")));
      }
    }
    List<String> header =
        List.of(
            CONVENTION,
            "re_l_m and im_l_m are C_lm; C_l,-m = (-1)^m conj(C_lm); t_sphere = t + time_offset",
            description());
    formats.addFirst(new SeriesFormat(tableFile(), header, columns));
    return formats;
  }

  List<Row> rows(double time, long step, Complex[][] modes) {
    List<Double> table = new ArrayList<>(List.of(time, (double) step, time + offset));
    List<Row> rows = new ArrayList<>();
    for (int l = 0; l <= maxDegree; l++) {
      for (int m = 0; m <= l; m++) {
        table.addAll(List.of(modes[l][m].getReal(), modes[l][m].getImaginary()));
      }
      for (int m = -l; multipoleFiles && m <= l; m++) {
        Complex mode =
            m >= 0 ? modes[l][m] : modes[l][-m].conjugate().multiply(m % 2 == 0 ? 1 : -1);
        List<Double> values = List.of(time + offset, mode.getReal(), mode.getImaginary());
        rows.add(new Row(multipoleFile(l, m), values));
      }
    }
    rows.addFirst(new Row(tableFile(), table));
    return rows;
  }

  private String tableFile() {
    return "modes-" + label() + ".dat";
  }

  private String multipoleFile(int l, int m) {
    long hundredths = Math.round(100 * Math.min(radius, MULTIPOLE_INFINITY));
    return "multipole/mp_rpsi_l" + l + "_m" + m + "_r" + BigDecimal.valueOf(hundredths, 2) + ".asc";
  }
}
