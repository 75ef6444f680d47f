/** Solving from Java on a Spark context of your own. */
@NullMarked
package mlp.spark;

import org.jspecify.annotations.NullMarked;
