package mlp.internal.spec;

import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The section {@code [reference]}: known values, or a finer method that computes them.
 *
 * @param value one entry per unknown, or empty
 * @param gradient one entry per unknown, or empty
 * @param norms the p of each L^p error to report
 */
public record ReferenceSpec(
    List<Input> value, List<Input> gradient, @Nullable MethodSpec method, List<Double> norms)
    implements Serializable {}
