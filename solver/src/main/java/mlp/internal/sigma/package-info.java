/** The matrix σ: how it is read, applied and inverted. */
@NullMarked
package mlp.internal.sigma;

import org.jspecify.annotations.NullMarked;
