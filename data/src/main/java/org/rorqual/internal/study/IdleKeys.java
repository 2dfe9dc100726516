package org.rorqual.internal.study;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.rorqual.internal.analysis.RunControl;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.model.NoResultException;
import org.rorqual.internal.modelfile.ModelFile;
import org.rorqual.internal.modelfile.ModelFile.Choices;
import org.rorqual.internal.modelfile.Reading;

/**
 * Finds the settings that have no effect. One of the file may be idle in a case if another case uses it, since a scenario
 * cannot remove a key. One that is given for a run must serve a case of that run. Other cases are built only while a key is in doubt.
 */
public final class IdleKeys {
    private final ModelFile file;
    private final RunControl run;
    private final Map<Choices, Optional<Map<String, String>>> known = new HashMap<>();
    private final Map<String, String> idle = new LinkedHashMap<>();

    /** Takes the cases that have been built already. */
    public IdleKeys(ModelFile file, Map<Choices, Study> built, RunControl run) {
        // Files that only another case reads are not inputs of this run.
        this.file = file.over(file.inputs().unread());
        this.run = run;
        built.forEach((choices, study) -> known.put(choices, Optional.of(study.uses())));
    }

    /**
     * A message for each.
     *
     * @param examined the cases whose keys are in question
     * @param cases all those of the run
     */
    public List<String> among(List<Choices> examined, Stream<Choices> cases) {
        examined.forEach(each -> uses(each).ifPresent(uses -> uses.forEach(idle::putIfAbsent)));
        idle.values().removeIf(String::isEmpty);
        acquit(cases, _ -> true);
        Choices first = examined.getFirst();
        acquit(
                Stream.concat(Stream.of(first.scenario(), ""), file.scenarios(first).keySet().stream())
                        .flatMap(name -> Stream.of(new Choices(name, Map.of(), Map.of()), first.withScenario(name))),
                key -> !Reading.isOfRun(key));
        return idle.entrySet().stream()
                .map(key -> key.getKey() + " has no effect"
                        + (Reading.isOfRun(key.getKey())
                                ? " in this run"
                                : file.scenarios().isEmpty() ? "" : " in the base case or any scenario")
                        + ": " + key.getValue())
                .toList();
    }

    private void acquit(Stream<Choices> cases, Predicate<String> which) {
        cases.takeWhile(_ -> idle.keySet().stream().anyMatch(which)).forEachOrdered(each -> {
            Optional<Map<String, String>> uses = uses(each);
            // A stored run holds only the files that it read, so a case that it cannot build may use any key.
            idle.keySet()
                    .removeIf(which.and(key -> uses.map(own -> "".equals(own.get(key)))
                            .orElse(!file.inputs().hasFolder() && !Reading.isOfRun(key))));
        });
    }

    private Optional<Map<String, String>> uses(Choices choices) {
        return known.computeIfAbsent(choices, _ -> {
            run.checkCancelled();
            try {
                return Optional.of(Study.of(file, choices, run.inner()).uses());
            } catch (InputException | NoResultException unbuilt) {
                // Whoever needs that case reports it.
                return Optional.empty();
            }
        });
    }
}
