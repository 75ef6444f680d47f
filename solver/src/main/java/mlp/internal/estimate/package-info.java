/** From samples to answers: which samples to ask for, and what they say. */
@NullMarked
package mlp.internal.estimate;

import org.jspecify.annotations.NullMarked;
