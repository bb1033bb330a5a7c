/** Job scripts, their submission, and the chain of jobs that carries a run past time limits. */
@NullMarked
package selfforce.slurm;

import org.jspecify.annotations.NullMarked;
