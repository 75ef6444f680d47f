/** Fits a guess of the solution, and builds the equation for its error. */
@NullMarked
package mlp.internal.transform.guide;

import org.jspecify.annotations.NullMarked;
