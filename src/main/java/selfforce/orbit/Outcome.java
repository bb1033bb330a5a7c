package selfforce.orbit;

import com.google.gson.annotations.SerializedName;
import java.util.Optional;

/** How an orbit that does not last for ever has ended. */
public enum Outcome {
  @SerializedName("scattered")
  SCATTERED("The charge has scattered: it is back at its first radius, and unbound."),
  @SerializedName("captured")
  CAPTURED("The charge has been captured into a bound orbit."),
  @SerializedName("plunged")
  PLUNGED(
      "The charge has plunged into the hole. The grid does not resolve its force close to the horizon.");

  private final String sentence;

  Outcome(String sentence) {
    this.sentence = sentence;
  }

  public String sentence() {
    return sentence;
  }

  /** When the charge falls into the hole, and its force ends; beyond all times until known. */
  public static double plungeTime(Orbit orbit) {
    return orbit instanceof Passage it && it.plunges() ? it.duration() : orbit.fade().start();
  }

  /**
   * The outcome, if it is known at the orbit's present time. A capture is known at the first
   * apoapsis, or on passing the radius of the start.
   */
  public static Optional<Outcome> of(Orbit orbit, double time) {
    if (time >= plungeTime(orbit)) {
      return Optional.of(PLUNGED);
    }
    if (!(orbit.unforced() instanceof Passage passage) || time < passage.closestTime()) {
      return Optional.empty();
    }
    if (!orbit.selfConsistent()) {
      return time >= passage.duration() ? Optional.of(SCATTERED) : Optional.empty();
    }
    ChargeState state = orbit.state(time);
    if (state.radialSpeed() > 0) {
      Outcome leaving = state.energy() >= 1 ? SCATTERED : CAPTURED;
      return state.radius() >= passage.maxRadius() ? Optional.of(leaving) : Optional.empty();
    }
    return OrbitalElements.osculating(state)
        .filter(elements -> state.radius() > elements.semiLatusRectum())
        .map(_ -> CAPTURED);
  }
}
