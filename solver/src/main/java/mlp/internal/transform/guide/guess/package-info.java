/** What all fits share: features, tables, points, and the equation for the error of a guess. */
@NullMarked
package mlp.internal.transform.guide.guess;

import org.jspecify.annotations.NullMarked;
