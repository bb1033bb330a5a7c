/** Answers to compare with: a frequency-domain solver and the paper's two toy problems. */
@NullMarked
package selfforce.reference;

import org.jspecify.annotations.NullMarked;
