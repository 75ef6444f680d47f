/** Where the diffusion takes x over one stretch of time, and the means that this needs. */
@NullMarked
package mlp.internal.law;

import org.jspecify.annotations.NullMarked;
