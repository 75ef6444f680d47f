/** Folders on local disk or on a Hadoop file system, and the errors that users see. */
@NullMarked
package mlp.app.internal.store;

import org.jspecify.annotations.NullMarked;
