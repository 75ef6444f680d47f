/** Runs batches of tasks on Spark 3.5 and 4. No API whose signature has a Scala Seq is called. */
@NullMarked
package mlp.app.internal.spark;

import org.jspecify.annotations.NullMarked;
