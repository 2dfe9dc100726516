package org.rorqual;

import static org.rorqual.Minke.assertRefused;
import static org.rorqual.Minke.model;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each mistake gets a message with the file, the place and the cause. */
class BadInputTest {
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "area-iv | fit_agee=30 | unknown key 'fit_agee'; did you mean 'fit_age'?",
                "area-iv | fleets.commercial.selectivty.steps=[21] | did you mean 'selectivity'?",
                "area-iv | fit_age=29 | cuts through the age group 28-30 of 2005/catch-IV.csv",
                "area-iv | fleets.commercial.first_fitted_age=17 | cuts through the age group 16-18",
                "area-iv | fit_age=thirty | must be a whole number from 2 to 45",
                "area-iv | cv_add=nan | cv_add must be a number",
                "area-iv | surveys.file=2005/abundanse.csv | no such file; did you mean 'abundance.csv'?",
                "area-iv | areas=VI | the survey table has only IV, V",
                "area-iv | surveys.q.JARPAA=1 | names 'JARPAA'",
                "area-iv | surveys.q={IDCR='estimate', JARPA='estimate'} | estimated for every series",
                "area-iv | surveys.leave_out=[{year=1900}] | matches no estimate",
                "area-iv | fleets.scientific.first_year=1980 | in the same years",
                "area-iv | last_year=1975 | has no estimate left",
                "area-iv | fix.M=-1 | it lies between 0 and 3",
                "area-iv | mortality.form=linear | mortality.ages is missing",
                "i-stock | cv_add=sdsr | cannot both be solved",
                "i-stock | concentration=0.5 | concentration must be a number from 1",
                "i-stock | stock_recruitment={first_year=1975, capacity_years=[1975]} | no later than the first catch",
                "area-iv | surveys.leave_out=[1990] | must list series",
                "area-iv | surveys.file={file='2005/abundance.csv', columns.survey='Sorce'} | 'Sorce', which is no heading",
                "baleen-area-iv | fleets.scientific.first_year=1980 | in the same years",
                "baleen-area-iv | msyl=1.2 | or a number from 0.37 to 0.99",
                "baleen-area-iv | last_year=1950 | needs at least 4",
                "baleen-chain-area-iv | recruitment.from_model=baleen-chain-area-iv.toml | must name an ADAPT-VPA model file",
                "tanaka-i-stock | interval=3 | must be 3 years apart"
            })
    void settings(String name, String setting, String cause) {
        assertRefused(() -> model(name, setting).build(), cause);
    }

    @ParameterizedTest
    @CsvSource({
        "1990, 0, 0.2, the estimate must be above zero",
        "1990, 100, 0, the cv must be above zero",
        "1900, 100, 0.2, before the model's first year"
    })
    void surveys(double year, double estimate, double cv, String cause) {
        double[][] rows = {{1980, 5000, 0.2}, {year, estimate, cv}};
        assertRefused(
                () -> model("area-iv", "areas=[]", "surveys={file='s.csv', q=false}")
                        .table("s.csv", List.of("year", "estimate", "cv"), rows)
                        .build(),
                "s.csv, line 3",
                cause);
    }

    @Test
    void allProblemsComeAtOnceWithTheirLines() {
        String toml =
                "model = 'adapt-vpa'\nmax_age = 3\nageing_vc = 0.1\nfleets.one.catches = 'c.csv'\nsurveys.file = 'absent.csv'";
        assertRefused(
                () -> Assessment.fromText(toml)
                        .table("c.csv", List.of("year", "1", "2", "3"), new double[][] {
                            {2000, 1, -2, 3}, {2001, 1, 2, Double.NaN}
                        })
                        .build(),
                "model.toml, line 3: unknown key 'ageing_vc'",
                "c.csv, line 2, column '2': a catch cannot be negative",
                "c.csv, line 3, column '3': the value is missing",
                "model.toml, line 5: surveys.file names absent.csv");
    }

    @Test
    void modelFiles() {
        assertRefused(() -> model("absent").build(), "absent.toml: no such file");
        assertRefused(() -> model("area-iv").scenario("block").build(), "did you mean 'blocks'?");
        assertRefused(() -> Assessment.fromText("\nmodel = ").build(), "model.toml, line 2");
        assertRefused(() -> Assessment.fromText("format = 2").build(), "this release reads format 1");
    }
}
