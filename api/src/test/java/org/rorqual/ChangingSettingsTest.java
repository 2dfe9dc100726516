package org.rorqual;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.rorqual.Minke.fit;
import static org.rorqual.Minke.model;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rorqual.internal.stock.AgeingError;

/** Ageing error by fleet and by blocks of years, and an age at first birth that changes. */
class ChangingSettingsTest {
    private static Object estimates(Assessment.Builder model) {
        return fit(model).table("estimates");
    }

    private static Assessment.Builder withMatrix(Assessment.Builder model, String name, double cv) {
        double[][] matrix = AgeingError.matrix(cv, 45);
        return model.table(
                name,
                IntStream.rangeClosed(0, 45)
                        .mapToObj(age -> age == 0 ? "read" : "" + age)
                        .toList(),
                IntStream.range(0, 45)
                        .mapToObj(read -> DoubleStream.concat(DoubleStream.of(read + 1), Arrays.stream(matrix[read]))
                                .toArray())
                        .toArray(double[][]::new));
    }

    @Test
    @Tag("long")
    void oneErrorGivesTheSameBitsHoweverItIsWritten() {
        Object plain = estimates(model("area-iv", "ageing_cv=0.066"));
        assertEquals(plain, estimates(model("area-iv", "ageing_cv={1971=0.066, 1980=0.066, 2050=0.2}")));
        assertEquals(
                plain, estimates(model("area-iv", "ageing_cv=0.066", "ageing_cv.1971=0.066", "ageing_cv.1980=false")));
        assertEquals(
                plain,
                estimates(model("area-iv", "fleets.commercial.ageing_cv=0.066", "fleets.scientific.ageing_cv=0.066")));
    }

    @Test
    void blocksThatChangeWithTheFleetAreTheFleetsOwnErrors() {
        Object blocks = estimates(model("area-iv", "ageing_cv={1971=0.1, 1987=0}"));
        assertEquals(blocks, estimates(model("area-iv", "ageing_cv=0.1", "fleets.scientific.ageing_cv=0")));
        assertNotEquals(blocks, estimates(model("area-iv", "ageing_cv={1971=0.1, 1988=0}")));
    }

    @Test
    @Tag("long")
    void matricesByBlockEqualTheCvsThatMadeThem() {
        var matrices = model("area-iv", "fleets.commercial.ageing_matrix={1971='a.csv', 1980={file='b.csv'}}");
        withMatrix(withMatrix(matrices, "a.csv", 0.1), "b.csv", 0.05);
        assertEquals(
                fit(model("area-iv", "fleets.commercial.ageing_cv={1971=0.1, 1980=0.05}"))
                        .number("objective"),
                fit(matrices).number("objective"),
                1e-9);
        assertShows(matrices, "the matrix a.csv from 1971, the matrix b.csv from 1980");
    }

    @Test
    @Tag("long")
    void anAdultAgeThatDoesNotChangeGivesTheSameBits() {
        assertEquals(
                estimates(model("i-stock", "concentration=12")),
                estimates(model("i-stock", "concentration=12", "stock_recruitment.adult_age={1945=7, 1970=7.0}")));
    }

    @Test
    void checkShowsThem() {
        assertShows(model("i-stock").scenario("adult-age-falling"), "11 in 1945, 7 in 1970");
        assertShows(model("i-stock").scenario("ageing-error-blocks"), "CV 0.1 from 1971, CV 0.066 from 1980");
    }

    private static void assertShows(Assessment.Builder model, String text) {
        Result check = model.build().check(Minke.DEFAULTS);
        assertTrue(check.json().contains(text), check.json());
        assertEquals(List.of(), check.warnings());
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "ageing_cv={1971=0.1, 1987=5} | ageing_cv.1987 must be \"estimate\" or a number from 0 to 1",
                "ageing_cv={1971-1986=0.1} | must be single years",
                "ageing_cv={} | has no year",
                "ageing_cv=[0.1, 0.05] | or a number",
                "ageing_matrix={1971='absent.csv'} | absent.csv",
                "fleets.commercial={ageing_cv=0.1, ageing_matrix='e.csv'} | are alternatives",
                "stock_recruitment.adult_age={1945=11, 1970=1} | adult_age.1970 must be a number from 2 to 45",
                "stock_recruitment.adult_age={early=11} | must be single years"
            })
    void badSettingsAreRefused(String setting, String message) {
        String said = assertThrows(
                        IllegalArgumentException.class,
                        () -> model("i-stock", setting).build().check(Minke.DEFAULTS))
                .getMessage();
        assertTrue(said.contains(message), said);
    }

    @Test
    void anErrorThatNoFleetTakesIsRefused() {
        Minke.assertRefused(
                () -> model("i-stock", "ageing_cv=0.066")
                        .scenario("ageing-error-by-fleet")
                        .build()
                        .fit(Minke.DEFAULTS),
                "every aged fleet has its own");
    }
}
