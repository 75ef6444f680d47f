/** Fits guesses of many features, by marching their parameters back from g. */
@NullMarked
package mlp.internal.transform.guide.march;

import org.jspecify.annotations.NullMarked;
