/**
 * The finite-difference engine on six inflated-sphere blocks.
 *
 * <p>A <em>block</em> is a sixth of the sphere times the whole radius, with indices i, j and k
 * along its angles a, b and the radial coordinate s. A <em>patch</em> is a box of one block. A
 * <em>line</em> is a patch's points at one (i, j), and a <em>plane</em> those at one i. Blocks meet
 * at <em>faces</em>, which carry penalties; patches of one block meet at <em>cuts</em>, across
 * which a <em>halo</em> supplies the stencils.
 */
@NullMarked
package selfforce.multiblock;

import org.jspecify.annotations.NullMarked;
