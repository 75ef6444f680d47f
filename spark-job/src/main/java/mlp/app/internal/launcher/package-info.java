/** Reads Spark's settings for submit/mlp, where bash alone would misread them. */
@NullMarked
package mlp.app.internal.launcher;

import org.jspecify.annotations.NullMarked;
