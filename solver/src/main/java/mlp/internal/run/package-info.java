/** Runs cases: rounds of blocks, spread over an engine and kept in a cache. */
@NullMarked
package mlp.internal.run;

import org.jspecify.annotations.NullMarked;
