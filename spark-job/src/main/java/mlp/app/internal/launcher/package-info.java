/**
 * What submit/mlp needs a JVM for: reading Spark's settings, and listing the classes to archive.
 */
@NullMarked
package mlp.app.internal.launcher;

import org.jspecify.annotations.NullMarked;
