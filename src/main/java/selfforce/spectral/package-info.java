/** The engine that evolves spherical-harmonic coefficients on Chebyshev shells. */
@NullMarked
package selfforce.spectral;

import org.jspecify.annotations.NullMarked;
