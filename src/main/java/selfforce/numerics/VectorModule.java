package selfforce.numerics;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;

/**
 * Finds the Vector API, which is still incubating.
 *
 * <p>A JVM that is started with the module prints a warning in every process, and cannot use its
 * archived module graph. So the launcher only opens the JDK's module loader to this class, which
 * adds the module once the JVM is up.
 */
final class VectorModule {
  private static final String NAME = "jdk.incubator.vector";

  static final boolean LOADED =
      compilesVectors() && (ModuleLayer.boot().findModule(NAME).isPresent() || load());

  private VectorModule() {}

  /** Without the optimizing compiler, vectors are objects and far slower than plain loops. */
  private static boolean compilesVectors() {
    var hotSpot = ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
    return hotSpot == null || hotSpot.getVMOption("TieredStopAtLevel").getValue().equals("4");
  }

  private static boolean load() {
    try {
      Class.forName("jdk.internal.module.Modules")
          .getMethod("loadModule", String.class)
          .invoke(null, NAME);
      return true;
    } catch (ReflectiveOperationException e) {
      return false;
    }
  }
}
