/** Benchmarks. Each figure is a ratio of times taken within one run. */
@NullMarked
package mlp.benchmarks;

import org.jspecify.annotations.NullMarked;
