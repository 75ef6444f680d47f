/** An equation to be sampled, the samples of its terms so far, and requests for more. */
@NullMarked
package mlp.internal.series;

import org.jspecify.annotations.NullMarked;
