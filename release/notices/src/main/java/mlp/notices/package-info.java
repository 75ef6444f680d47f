/** Collects the licences and notices of the libraries that a release bundles. */
@NullMarked
package mlp.notices;

import org.jspecify.annotations.NullMarked;
