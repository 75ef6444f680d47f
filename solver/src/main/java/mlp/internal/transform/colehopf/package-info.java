/** Makes an equation with a quadratic f of the gradient linear, by an exponential. */
@NullMarked
package mlp.internal.transform.colehopf;

import org.jspecify.annotations.NullMarked;
