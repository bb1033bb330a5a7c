package selfforce.observe;

import java.util.Map;
import java.util.OptionalDouble;

/**
 * What a run has measured so far. The maps keep their order, and hold zeros before the first row.
 *
 * @param steady whether the force should be constant, as on an equatorial circle. Means are then
 *     over the last quarter orbit, and otherwise over the last radial period or revolution
 * @param span the time that the means cover, which is less than that early in a run
 * @param latest F_t, F_r, F_theta, F_phi and psi_R in the last row
 * @param mean the means of the same
 * @param scatter the largest distance of any of their samples from the mean
 * @param work the means F_t_over_ut and F_phi_over_ut: the energy lost and the angular momentum
 *     gained in a unit of time, by the local force
 * @param flux the means energy_horizon, energy_infinity, angular_momentum_horizon and
 *     angular_momentum_infinity, positive when the orbit loses
 * @param balance the mean F_t/u^t over the total energy flux, less 1; empty if nothing radiates
 */
public record Results(
    boolean steady,
    double span,
    Map<String, Double> latest,
    Map<String, Double> mean,
    Map<String, Double> scatter,
    Map<String, Double> work,
    Map<String, Double> flux,
    OptionalDouble balance) {}
