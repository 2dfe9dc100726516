package org.rorqual;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.rorqual.Minke.DEFAULTS;
import static org.rorqual.Minke.assertRefused;
import static org.rorqual.Minke.fit;
import static org.rorqual.Minke.model;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PriorsTest {
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "baleen-area-iv | priors.MSYR_mature={uniform=[0, 0.1]} | uniform from 0 to 0.1",
                "baleen-area-iv | priors={'total[1968]'={log_uniform=[1e4, 1e6]}} | log-uniform from 10000 to 1000000",
                "baleen-area-iv | priors={'K3/K1'={normal=[1, 1]}} | normal, mean 1 and SD 1; unused here",
                "i-stock | priors.concentration={uniform=[2, 50]} | uniform from 2 to 50; unused here",
                "i-stock | priors.u.IIIE={lognormal=[5, 0.5]} | lognormal, median 5 and SD 0.5",
                "i-stock | priors.q={log_uniform=[0.01, 100]} | prior q"
            })
    void checkListsEachPrior(String name, String setting, String words) {
        String json = model(name, setting).build().check(DEFAULTS).json();
        assertTrue(json.contains(words), json);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "priors.K1={unifrom=[1, 2]} | did you mean 'uniform'?",
                "priors.K1=5 | must be one of uniform",
                "priors.K1={uniform=[2, 1]} | the least and then the most",
                "priors.K1={uniform=[1, inf]} | two finite numbers",
                "priors.K1={log_uniform=[0, 1]} | above 0",
                "priors.K1={normal=[1, 0]} | an SD above 0",
                "priors.K1={normal=[1, 1], uniform=[0, 1]} | must be one of",
                "priors.MSYR_matur={uniform=[0, 1]} | did you mean 'MSYR_mature'?",
                "priors.MSYR_1plus={uniform=[0, 1]} | has no effect in this run: it is on no parameter",
                "priors={'total[1800]'={uniform=[0, 1]}} | lies outside the series",
                "priors={'total[1968]'={uniform=[0, 1]}, K1={uniform=[0, 1]}} | keep one"
            })
    void aBadPriorIsRefused(String setting, String cause) {
        assertRefused(() -> model("baleen-area-iv", setting).build().check(DEFAULTS), "priors", cause);
    }

    @Test
    void aLaterPriorReplacesAnEarlierAndNoneMovesTheFit() {
        Assessment.Builder builder =
                model("baleen-area-iv", "priors={K1={uniform=[1, 2]}}", "priors.K1={normal=[1, 2]}");
        assertTrue(builder.build().check(DEFAULTS).json().contains("normal, mean 1"));
        assertEquals(
                fit(model("baleen-area-iv")).number("objective"), fit(builder).number("objective"));
    }
}
