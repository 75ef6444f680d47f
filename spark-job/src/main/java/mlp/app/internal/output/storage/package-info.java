/** Results on disk: a temporary file during a run, and results.json after it. */
@NullMarked
package mlp.app.internal.output.storage;

import org.jspecify.annotations.NullMarked;
