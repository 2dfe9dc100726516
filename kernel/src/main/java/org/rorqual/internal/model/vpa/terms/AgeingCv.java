package org.rorqual.internal.model.vpa.terms;

import org.rorqual.internal.math.Chebyshev;
import org.rorqual.internal.stock.Ageing.Reader;
import org.rorqual.internal.stock.AgeingSeries;
import org.rorqual.model.Parameter;

/**
 * A reader's CV in one workspace.
 *
 * @param parameter the index of ln cv, or -1 if it is given
 * @param series stands at ln cv
 */
public record AgeingCv(Reader reader, int parameter, Chebyshev series) {
    public static Parameter parameter(String name, double start) {
        return Parameter.positive(name, start).within(0.01, 0.3);
    }

    void update(double[] x) {
        series.moveTo(parameter < 0 ? StrictMath.log(reader.cv()) : x[parameter]);
    }

    AgeingSeries.Piece piece() {
        return reader.error().piece(series.piece);
    }
}
