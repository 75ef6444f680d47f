/** Trials before any work, which depend on no seed: tails, steep payoffs and weights. */
@NullMarked
package mlp.internal.probe;

import org.jspecify.annotations.NullMarked;
