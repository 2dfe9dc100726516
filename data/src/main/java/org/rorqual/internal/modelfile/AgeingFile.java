package org.rorqual.internal.modelfile;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.model.Doubt;
import org.rorqual.internal.model.Doubt.Way;
import org.rorqual.internal.model.Text;
import org.rorqual.internal.stock.Ageing;
import org.rorqual.internal.stock.AgeingError;
import org.rorqual.internal.table.MatrixReader;

/** Reads {@code ageing_cv} and {@code ageing_matrix}: a fleet's own, or else those of the whole file. */
final class AgeingFile {
    private static final String CV = "ageing_cv";
    private static final String MATRIX = "ageing_matrix";
    private static final Misreading NONE = new Misreading("none", null);

    private record Misreading(String label, double @Nullable [][] matrix) {}

    /** What a key says, and where. */
    private record Given(Ageing ageing, Section section, String key) {
        String place() {
            return section.place(key);
        }
    }

    private final TableFiles files;
    private final MatrixReader.Ages ages;
    private final int fitAge;
    private final Given shared;
    private boolean sharedIsUsed;
    private boolean anyHasOwn;

    /** Takes the oldest age that the data must be able to have. */
    AgeingFile(Section root, TableFiles files, MatrixReader.Ages ages, int fitAge) {
        this.files = files;
        this.ages = ages;
        this.fitAge = fitAge;
        shared = read(root);
    }

    /** Takes the first year in which the fleet may have samples. */
    Ageing of(String name, Section fleet, int firstYear) {
        boolean hasCv = fleet.has(CV);
        boolean own = fleet.has(MATRIX) || hasCv;
        anyHasOwn |= own;
        sharedIsUsed |= !own;
        Given given = own ? read(fleet) : shared;
        Ageing.Block first = given.ageing.blocks().getFirst();
        if (first.firstYear() > firstYear) {
            Section blocks = given.section.section(given.key);
            String earlier = blocks.dotted(Integer.toString(firstYear));
            Node same = Objects.requireNonNull(blocks.get(Integer.toString(first.firstYear())));
            List<Way> ways =
                    new ArrayList<>(List.of(new Way("If the error was the same before", earlier, same.toml())));
            if (given.key.equals(CV) && first.matrix() != null) {
                ways.add(new Way("If those ages are exact", earlier, 0));
            }
            files.raise(Doubt.refused(
                    given.place() + " starts in " + first.firstYear() + ", but fleet '" + name + "' is aged from "
                            + firstYear + ".",
                    ways.toArray(Way[]::new)));
        }
        return given.ageing;
    }

    /** Once all fleets are read. */
    void close() {
        if (anyHasOwn && !sharedIsUsed && !shared.ageing.exact()) {
            shared.section.idle("every aged fleet has its own ageing error", shared.key);
        }
    }

    private Given read(Section section) {
        Ageing ofCv = section.has(CV) ? blocks(section.byYear(CV, NONE, this::ofCv)) : Ageing.EXACT;
        if (!section.has(MATRIX)) {
            return new Given(ofCv, section, CV);
        }
        if (!ofCv.exact()) {
            section.problem(MATRIX, "and ageing_cv are alternatives; give one");
        }
        return new Given(blocks(section.byYear(MATRIX, NONE, this::ofMatrix)), section, MATRIX);
    }

    private static Ageing blocks(NavigableMap<Integer, Misreading> byYear) {
        List<Ageing.Block> blocks = byYear.entrySet().stream()
                .map(year -> new Ageing.Block(year.getKey(), year.getValue().label, year.getValue().matrix))
                .toList();
        return new Ageing(blocks);
    }

    private Misreading ofCv(Section section, String key) {
        double cv = section.number(key, 0, 0, 1);
        return cv > 0
                ? new Misreading(
                        "CV " + Text.number(cv), AgeingError.matrix(cv, ages.first(), ages.last(), ages.pooled()))
                : NONE;
    }

    private Misreading ofMatrix(Section section, String key) {
        double[][] matrix = files.one(
                        section, key, (inputs, name, options) -> MatrixReader.read(inputs, name, options, ages))
                .orElse(null);
        for (int age = ages.first(); matrix != null && age <= fitAge; age++) {
            if (Arrays.stream(matrix[age - ages.first()]).allMatch(probability -> probability < 1e-15)) {
                section.problem(key, "never gives the reading " + age + ", which is a fitted age");
            }
        }
        String file = section.hasFile(key)
                ? section.section(key).text("file", "")
                : section.isText(key) ? section.text(key, "") : "";
        return new Misreading(file.isEmpty() ? "a matrix" : "the matrix " + file, matrix);
    }
}
