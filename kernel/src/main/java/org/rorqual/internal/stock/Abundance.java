package org.rorqual.internal.stock;

import java.util.Comparator;

/**
 * An estimate of abundance.
 *
 * @param school its school size, or empty if it is of all
 * @param place where it was read, for messages
 */
public record Abundance(Survey survey, String school, String place) {
    /** A fixed order, so that the order of a table's rows changes no result. */
    public static final Comparator<Abundance> ORDER = Comparator.comparing((Abundance each) -> each.survey.series())
            .thenComparing(each -> each.survey.area())
            .thenComparingInt(Abundance::year)
            .thenComparing(Abundance::school);

    public int year() {
        return survey.year();
    }

    /** The same survey with another outcome. */
    public Abundance of(double estimate) {
        return new Abundance(new Survey(survey.series(), survey.area(), year(), estimate, survey.cv()), school, place);
    }
}
