package selfforce.orbit;

import java.util.OptionalDouble;
import selfforce.spacetime.Kerr;

/**
 * An equatorial circle at any angular speed, geodesic or not: x + iy = (R + ia) e^{iΩt}.
 *
 * @param frequency Ω, which is never negative
 */
public record CircularOrbit(Kerr hole, double radius, double frequency) implements Orbit {
  public static CircularOrbit geodesic(Kerr hole, double radius) {
    return new CircularOrbit(hole, radius, geodesicFrequency(hole, radius));
  }

  static double geodesicFrequency(Kerr hole, double radius) {
    return 1 / (radius * Math.sqrt(radius) + hole.spin());
  }

  @Override
  public double[][] series(double time, int degree) {
    double cos = StrictMath.cos(frequency * time);
    double sin = StrictMath.sin(frequency * time);
    double[][] series = new double[3][degree + 1];
    series[0][0] = radius * cos - hole.spin() * sin;
    series[1][0] = radius * sin + hole.spin() * cos;
    for (int n = 1; n <= degree; n++) {
      series[0][n] = -frequency * series[1][n - 1] / n;
      series[1][n] = frequency * series[0][n - 1] / n;
    }
    return series;
  }

  @Override
  public ChargeState state(double time) {
    double timeRate = 1 / Math.sqrt(clockRateSquared());
    double energy = -timeRate * (metricTimeTime() + frequency * metricTimePhi());
    double angularMomentum = timeRate * (metricTimePhi() + frequency * metricPhiPhi());
    return ChargeState.atTurningPoint(hole, radius, frequency * time, energy, angularMomentum, 0);
  }

  /** The speed past an observer with no angular momentum, over that of light. */
  public double localSpeed() {
    return (frequency * metricPhiPhi() + metricTimePhi()) / Math.sqrt(hole.delta(radius));
  }

  /** (dτ/dt)², which is positive only for a circle slower than light. */
  double clockRateSquared() {
    return -metricTimeTime() - frequency * (2 * metricTimePhi() + frequency * metricPhiPhi());
  }

  /** The Ω of light on this circle: forward for the sign +1, backward for −1. */
  double lightFrequency(int sign) {
    return (sign * Math.sqrt(hole.delta(radius)) - metricTimePhi()) / metricPhiPhi();
  }

  private double metricTimeTime() {
    return 2 / radius - 1;
  }

  private double metricTimePhi() {
    return -2 * hole.spin() / radius;
  }

  private double metricPhiPhi() {
    return radius * radius + hole.spin() * hole.spin() * (1 + 2 / radius);
  }

  @Override
  public double minRadius() {
    return radius;
  }

  @Override
  public double maxRadius() {
    return radius;
  }

  @Override
  public double period() {
    return 2 * Math.PI / (frequency > 0 ? frequency : geodesicFrequency(hole, radius));
  }

  @Override
  public double averagingPeriod() {
    return period();
  }

  @Override
  public double maxAngularSpeed() {
    return frequency;
  }

  @Override
  public OptionalDouble rigidRotation() {
    return OptionalDouble.of(frequency);
  }

  @Override
  public boolean equatorial() {
    return true;
  }
}
