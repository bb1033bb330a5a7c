package selfforce.observe;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.math3.complex.Complex;

/**
 * The series of one sphere's modes: one table of them all, and if asked a file for each in the
 * layout of the Einstein Toolkit's Multipole thorn.
 */
record Waveform(SphereLabel sphere, int maxDegree, boolean multipoleFiles) {
  /** Readers of the Multipole layout need a number for the radius. */
  private static final double MULTIPOLE_INFINITY = 1e9;

  private static final String CONVENTION =
      "r psi = sum of C_lm Y_lm for the whole field per unit charge; the Y_lm are orthonormal, with"
          + " the Condon-Shortley sign, in ingoing Kerr angles";

  List<SeriesFormat> formats() {
    List<String> columns = new ArrayList<>(List.of("t", "step", "t_sphere"));
    List<SeriesFormat> formats = new ArrayList<>();
    for (int l = 0; l <= maxDegree; l++) {
      for (int m = 0; m <= l; m++) {
        columns.addAll(List.of("re_" + l + "_" + m, "im_" + l + "_" + m));
      }
      for (int m = -l; multipoleFiles && m <= l; m++) {
        List<String> header = List.of(CONVENTION, sphere.headerLine());
        formats.add(new SeriesFormat(multipoleFile(l, m), header, List.of("t_sphere", "re", "im")));
      }
    }
    List<String> header =
        List.of(
            CONVENTION,
            "re_l_m and im_l_m are C_lm; C_l,-m = (-1)^m conj(C_lm); t_sphere = t + time_offset",
            sphere.headerLine());
    formats.addFirst(new SeriesFormat(sphere.modesFile(), header, columns));
    return formats;
  }

  List<Row> rows(double time, long step, Complex[][] modes) {
    List<Double> table = new ArrayList<>(List.of(time, (double) step, time + sphere.timeOffset()));
    List<Row> rows = new ArrayList<>();
    for (int l = 0; l <= maxDegree; l++) {
      for (int m = 0; m <= l; m++) {
        table.addAll(List.of(modes[l][m].getReal(), modes[l][m].getImaginary()));
      }
      for (int m = -l; multipoleFiles && m <= l; m++) {
        Complex mode =
            m >= 0 ? modes[l][m] : modes[l][-m].conjugate().multiply(m % 2 == 0 ? 1 : -1);
        List<Double> values =
            List.of(time + sphere.timeOffset(), mode.getReal(), mode.getImaginary());
        rows.add(new Row(multipoleFile(l, m), values));
      }
    }
    rows.addFirst(new Row(sphere.modesFile(), table));
    return rows;
  }

  private String multipoleFile(int l, int m) {
    long hundredths = Math.round(100 * Math.min(sphere.radius(), MULTIPOLE_INFINITY));
    return "multipole/mp_rpsi_l" + l + "_m" + m + "_r" + BigDecimal.valueOf(hundredths, 2) + ".asc";
  }
}
