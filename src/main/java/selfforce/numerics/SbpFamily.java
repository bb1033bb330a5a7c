package selfforce.numerics;

import java.util.Arrays;

/**
 * First derivatives that sum by parts: D = H⁻¹Q with a diagonal norm H and Q + Qᵀ = diag(−1, 0, …,
 * 0, 1). The label gives the order in the interior and at the ends.
 *
 * <p>The equispaced coefficients are those of Diener, Dorband, Schnetter and Tiglio (J. Sci.
 * Comput. 32, 109, 2007) and the graded ones those of Mattsson, Almquist and van der Weide (J.
 * Comput. Phys. 374, 1261, 2018), both as SummationByPartsOperators.jl lists them. The one
 * exception is the free parameter of 6-3.
 */
@SuppressWarnings("ImmutableEnumChecker") // The arrays are private and never written.
public enum SbpFamily {
  SECOND("2-1", new double[] {1.0 / 2}, new double[] {0.0}, new double[] {0.5}, new double[][] {}),
  FOURTH(
      "4-2",
      new double[] {2.0 / 3, -1.0 / 12},
      new double[] {0.0},
      new double[] {0.3541666666666667, 1.2291666666666667, 0.8958333333333334, 1.0208333333333333},
      new double[][] {
        {0.6145833333333334, -0.08333333333333334, -0.03125000000000001},
        {0.6145833333333334, 0.0},
        {0.6145833333333334}
      }),
  /**
   * The member with Q₄₅ = 0.70127. That of least bandwidth barely damps the sawtooth mode at a
   * face, and converges at third order only.
   */
  SIXTH(
      "6-3",
      new double[] {3.0 / 4, -3.0 / 20, 1.0 / 60},
      new double[] {0.0},
      new double[] {
        0.3159490740740741,
        1.3903935185185186,
        0.6275462962962963,
        1.2405092592592593,
        0.9116898148148148,
        1.0139120370370371
      },
      new double[][] {
        {
          0.6424441107774428,
          -0.044710856690018286,
          -0.1423029279279362,
          0.033012908742080516,
          0.01155676509843051
        },
        {0.39940252752751526, 0.3598562103770693, -0.09609296796798716, -0.020721659159153916},
        {0.38044085752416557, -0.014372184684658507, -0.01137700200200964},
        {0.6453901818485024, -0.0640627085418699},
        {0.70127127127127}
      }),
  /** The member of least spectral radius. */
  EIGHTH(
      "8-4",
      new double[] {4.0 / 5, -1.0 / 5, 4.0 / 105, -1.0 / 280},
      new double[] {0.0},
      new double[] {
        0.29489067617787856,
        1.5257206238977072,
        0.257452876984127,
        1.7981137014991182,
        0.4127080577601411,
        1.278484623015873,
        0.9232955798059965,
        1.0093338608591584
      },
      new double[][] {
        {
          0.6641357178287981,
          -0.01736320743575208,
          -0.21439687198181745,
          -0.010378519463340893,
          0.11232370205026455,
          -0.028813303755144036,
          -0.005507517243008314
        },
        {
          0.15234978505291005,
          0.7414823082010582,
          -0.061897987397119346,
          -0.23131109457671958,
          0.04386739417989418,
          0.01964531236877467
        },
        {
          0.02554522156084656,
          0.32038835152116407,
          -0.35235491071428576,
          0.1764672619047619,
          -0.035059346655328796
        },
        {-0.21061817956349208, 1.2138091104497355, -0.5180355305702529, 0.06747525746409674},
        {-0.23444299768518517, 0.36803798776455027, -0.09252989641072479},
        {0.541, -0.0675},
        {0.748}
      }),
  /** Of orders 8 and 4 too, but on nodes that crowd toward the ends, which cuts the error there. */
  GRADED(
      "graded",
      new double[] {4.0 / 5, -1.0 / 5, 4.0 / 105, -1.0 / 280},
      new double[] {0.0, 0.38118550247622, 1.1899550868338, 2.2476300175641, 3.3192851303204},
      new double[] {
        0.1075836807831,
        0.61909685107891,
        0.96971176519117,
        1.1023441350947,
        1.0244688965833,
        0.99533550116831,
        1.0008236941028,
        0.99992060631812
      },
      new double[][] {
        {
          0.67284756079369,
          -0.25969732837062,
          0.13519390385721,
          -0.069678474730984,
          0.026434024071371,
          -0.0055992311465618,
          0.00049954552590464
        },
        {
          0.94074021172233,
          -0.40511642426516,
          0.19369192209331,
          -0.068638079843479,
          0.013146457241484,
          -0.00097652615479254
        },
        {
          0.94316393361096,
          -0.35728039257451,
          0.11266686855013,
          -0.01833494145228,
          0.00082741521740941
        },
        {0.87694387866575, -0.24698058719506, 0.047291642094198, -0.004013520361888},
        {0.81123946853807, -0.20267150541446, 0.038680398901392},
        {0.80108544742793, -0.20088756283071},
        {0.8003940592265}
      });

  private final String label;
  private final double[] interior;
  private final double[] firstNodes;
  private final double[] firstWeights;
  private final double[][] corner;

  /**
   * All coefficients are for unit spacing.
   *
   * @param interior Q[i][i + 1], Q[i][i + 2], … away from the ends
   * @param corner Q[i][i + 1], Q[i][i + 2], … among the rows whose weight is not 1
   */
  SbpFamily(
      String label,
      double[] interior,
      double[] firstNodes,
      double[] firstWeights,
      double[][] corner) {
    this.label = label;
    this.interior = interior;
    this.firstNodes = firstNodes;
    this.firstWeights = firstWeights;
    this.corner = corner;
  }

  public static SbpFamily labelled(String label) {
    return Arrays.stream(values()).filter(f -> f.label.equals(label)).findFirst().orElseThrow();
  }

  public String label() {
    return label;
  }

  /** How many rows at each end differ from the interior's. */
  public int closure() {
    return firstWeights.length;
  }

  /** How far the interior stencil reaches to each side. */
  public int reach() {
    return interior.length;
  }

  public int minPoints() {
    return Math.max(6, 2 * closure());
  }

  double node(int i) {
    int last = firstNodes.length - 1;
    return i < last ? firstNodes[i] : firstNodes[last] + (i - last);
  }

  double weight(int i) {
    return i < closure() ? firstWeights[i] : 1;
  }

  /** An entry of Q on a half line. */
  double q(int row, int column) {
    if (row >= column) {
      return row > column ? -q(column, row) : row == 0 ? -0.5 : 0;
    }
    int gap = column - row;
    return column < closure() ? corner[row][gap - 1] : gap <= reach() ? interior[gap - 1] : 0;
  }
}
