package org.rorqual.internal.model.capability;

import java.util.List;
import java.util.Set;
import org.rorqual.internal.model.Table;

/** A model's own tables at the current point, such as residuals. */
public interface Tabulated {
    /** The names of the columns that the fit adds to a table of data. */
    Set<String> FITTED = Set.of("lower", "upper", "q", "fitted", "predicted", "residual");

    List<Table> tables();

    /** The names of those that are short enough to print with the estimates. */
    Set<String> summaryTables();

    /** The names of those that show the data which the model simulates. */
    Set<String> dataTables();

    /** Those data, without the fit. */
    default List<Table> data() {
        return tables().stream()
                .filter(table -> dataTables().contains(table.name()))
                .map(table -> table.without(FITTED))
                .toList();
    }
}
