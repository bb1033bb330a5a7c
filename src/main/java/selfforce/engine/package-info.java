/** What an engine offers, the problem that it is given, and the integrator that drives it. */
@NullMarked
package selfforce.engine;

import org.jspecify.annotations.NullMarked;
