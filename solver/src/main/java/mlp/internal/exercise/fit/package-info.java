/** Functions of a few features, fitted to points by least squares. They know nothing of paths. */
@NullMarked
package mlp.internal.exercise.fit;

import org.jspecify.annotations.NullMarked;
