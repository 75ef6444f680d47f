/** A run's results: kept on disk, then written as JSON, CSV, text and the report's data. */
@NullMarked
package mlp.app.internal.output;

import org.jspecify.annotations.NullMarked;
