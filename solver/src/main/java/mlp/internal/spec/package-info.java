/** A case as its author stated it: plain, serializable and not yet checked. */
@NullMarked
package mlp.internal.spec;

import org.jspecify.annotations.NullMarked;
