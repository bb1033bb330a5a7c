package selfforce.reference;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ToyProblemsTest {
  @ParameterizedTest
  @CsvSource({"KINKED, 4.071, 4.082", "SMOOTH, 15.836, 15.956"})
  void aKinkHalvesTheOrder(LineWave wave, double first, double second) {
    double middle = wave.errors(0.05).norm();
    assertEquals(first, wave.errors(0.1).norm() / middle, 5e-4);
    assertEquals(second, middle / wave.errors(0.025).norm(), 5e-4);
  }

  @Test
  void onlyTheRegularFieldGivesTheForceOfTheImages() {
    Vector3D exact = ChargeInBox.exactForce();
    double coarse = ChargeInBox.regularized(40).force().distance(exact);
    double fine = ChargeInBox.regularized(56).force().distance(exact);
    assertTrue(fine < 1e-4 * exact.getNorm());
    assertTrue(coarse / fine > 30);
    assertTrue(ChargeInBox.deposited(32).force().distance(exact) > exact.getNorm());
  }
}
