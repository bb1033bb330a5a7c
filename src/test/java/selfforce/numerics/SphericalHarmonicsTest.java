package selfforce.numerics;

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.api.Test;

class SphericalHarmonicsTest {
  private static final int DEGREE = 60;
  private final SphericalHarmonics harmonics = new SphericalHarmonics(DEGREE);

  @Test
  void quadratureIsExactToTwiceItsSize() {
    for (int size : new int[] {1, 2, 5, 16, 201}) {
      GaussLegendre rule = new GaussLegendre(size);
      for (int degree = 0; degree < 2 * size; degree++) {
        double sum = 0;
        for (int i = 0; i < size; i++) {
          sum += rule.weight(i) * Math.pow(rule.node(i), degree);
        }
        assertEquals(degree % 2 == 0 ? 2.0 / (degree + 1) : 0, sum, 1e-14);
      }
    }
  }

  @Test
  void harmonicsAreOrthonormal() {
    GaussLegendre rule = new GaussLegendre(DEGREE + 1);
    for (int m : new int[] {0, 1, 7, 55}) {
      double[][] polar = new double[rule.size()][DEGREE + 1];
      for (int i = 0; i < rule.size(); i++) {
        harmonics.polar(m, rule.node(i), Math.sqrt(1 - rule.node(i) * rule.node(i)), polar[i]);
      }
      for (int l = m; l <= DEGREE; l++) {
        for (int k = m; k <= l; k++) {
          double sum = 0;
          for (int i = 0; i < rule.size(); i++) {
            sum += 2 * Math.PI * rule.weight(i) * polar[i][l] * polar[i][k];
          }
          assertEquals(l == k ? 1 : 0, sum, 1e-13);
        }
      }
    }
  }

  @Test
  void signsFollowCondonAndShortley() {
    Direction n = Direction.ofAngles(0.7, 0.4);
    double size = Math.sqrt(15 / (8 * Math.PI));
    assertEquals(-size * n.z() * n.x(), harmonics.value(2, 1, n).getReal(), 1e-15);
    assertEquals(-size * n.z() * n.y(), harmonics.value(2, 1, n).getImaginary(), 1e-15);
    assertEquals(size * n.z() * n.x(), harmonics.value(2, -1, n).getReal(), 1e-15);
    assertEquals(-size * n.z() * n.y(), harmonics.value(2, -1, n).getImaginary(), 1e-15);
  }

  @Test
  void gradientsMatchDifferencesAlsoAtThePoles() {
    double h = 1e-6;
    double[][] p = new double[5][DEGREE + 1];
    for (double theta : new double[] {0, 0.9, Math.PI}) {
      for (int m = 0; m <= 4; m++) {
        harmonics.polarWithGradient(m, Math.cos(theta), Math.sin(theta), p[0], p[1], p[2]);
        harmonics.polar(m, Math.cos(theta + h), Math.sin(theta + h), p[3]);
        harmonics.polar(m, Math.cos(theta - h), Math.sin(theta - h), p[4]);
        for (int l = m; l <= 20; l++) {
          assertEquals((p[3][l] - p[4][l]) / (2 * h), p[1][l], 1e-7);
          assertEquals(m * p[3][l] / Math.sin(theta + h), p[2][l], 1e-3);
        }
      }
    }
  }
}
