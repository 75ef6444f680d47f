/**
 * Early exercise: a rule that is fitted backwards, and two bounds on paths that it has not seen.
 */
@NullMarked
package mlp.internal.exercise;

import org.jspecify.annotations.NullMarked;
