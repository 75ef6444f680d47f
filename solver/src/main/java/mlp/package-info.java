/** The public API: state an equation, choose a method, and solve it with a {@link mlp.Solver}. */
@NullMarked
package mlp;

import org.jspecify.annotations.NullMarked;
