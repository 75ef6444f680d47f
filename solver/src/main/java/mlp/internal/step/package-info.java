/** One time step, as a list of effects, and the grids that cut a path into steps. */
@NullMarked
package mlp.internal.step;

import org.jspecify.annotations.NullMarked;
