package org.rorqual.internal.analysis.profile;

import java.util.List;
import java.util.stream.Stream;
import org.rorqual.internal.analysis.NamedQuantity;
import org.rorqual.internal.analysis.QuantityAxis;
import org.rorqual.internal.analysis.Refitter;
import org.rorqual.internal.analysis.Solution;
import org.rorqual.internal.analysis.fit.Fit;
import org.rorqual.internal.analysis.profile.Profile.Side;

/** One end of a profile's interval without its table of points, and the solution there. */
public record ProfileEnd(Side side, Solution point) {
    /**
     * Takes -1 for the lower end or 1 for the upper.
     *
     * @param charge is called after each minimisation, and may end the work by throwing
     */
    public static ProfileEnd find(Fit fitted, NamedQuantity measure, int side, double rise, Runnable charge) {
        QuantityAxis axis = QuantityAxis.of(measure, fitted.refitter(), fitted.covariance());
        List<Solution> origins = Stream.concat(Stream.of(fitted.best()), fitted.rivals(rise).stream())
                .toList();
        double level = fitted.best().objective() + rise;
        var envelope =
                new ProfileEnvelope(fitted, level, List.of(axis), origins, _ -> new Refitter(fitted.formulation()));
        envelope.ration(charge);
        var finder = new LimitFinder(origins, fitted.ends(), axis, envelope, side, level, 1.2);
        LimitFinder.Limit limit = finder.find();
        return new ProfileEnd(new Side(limit.end(), axis.value(limit.position())), finder.last(limit));
    }
}
