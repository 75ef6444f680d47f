/** Importance sampling: paths that are steered toward the rare events which carry the answer. */
@NullMarked
package mlp.internal.transform.importance;

import org.jspecify.annotations.NullMarked;
