/** The two recursions, and the sampler on whose tiles they run. */
@NullMarked
package mlp.internal.scheme;

import org.jspecify.annotations.NullMarked;
