package selfforce.validation;

import static selfforce.multiblock.Evolution.settings;

import org.junit.jupiter.api.Test;

/** {@link SchemeChecks} on the least grids that still show each property. */
class SchemeTest {
  @Test
  void eachOperatorConvergesAtItsOrderThroughTheFaces() {
    for (String operator : SchemeChecks.OPERATORS) {
      SchemeChecks.order(operator, 17, 23, 0.2).require(operator);
    }
  }

  @Test
  void randomDataDiesAwayInTheLongRun() {
    SchemeChecks.growth(settings("4-2", 9, 24), 2000).require("4-2");
  }

  @Test
  void theDefaultStepIsStable() {
    for (String operator : SchemeChecks.OPERATORS) {
      SchemeChecks.growth(settings(operator, 16, 16), 100).require(operator);
    }
    SchemeChecks.growth(settings("graded", 16, 24, "black_hole.spin=0.99"), 100).require("spin");
    String[] boundary = {"grid.outer_end='boundary'", "grid.outer_radius=12"};
    SchemeChecks.growth(settings("graded", 16, 96, boundary), 30).require("fine radial grid");
  }
}
