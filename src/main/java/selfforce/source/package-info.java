/** Singular fields, windows and the effective source that they leave. */
@NullMarked
package selfforce.source;

import org.jspecify.annotations.NullMarked;
