/** The page report.html, put together from its template, its scripts and a run's data. */
@NullMarked
package mlp.app.internal.output.report;

import org.jspecify.annotations.NullMarked;
