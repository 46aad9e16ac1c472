package io.multikey.store.postgres.entity;

import io.multikey.store.sql.Sql;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.hibernate.SessionFactory;
import org.hibernate.engine.spi.SessionFactoryImplementor;
import org.hibernate.metamodel.mapping.AttributeMapping;
import org.hibernate.metamodel.mapping.BasicEntityIdentifierMapping;
import org.hibernate.metamodel.mapping.CompositeIdentifierMapping;
import org.hibernate.metamodel.mapping.JdbcMapping;
import org.hibernate.metamodel.mapping.SelectableMapping;
import org.hibernate.persister.entity.EntityPersister;
import org.hibernate.property.access.spi.PropertyAccess;
import org.hibernate.type.descriptor.WrapperOptions;
import org.jspecify.annotations.Nullable;

/**
 * Carries entities through plain JDBC, for COPY and for queries that a session would run too slowly
 * or with a worse plan. The columns come from Hibernate's metamodel, so such a statement lists
 * none.
 */
public final class MappedTable<E> {
  private record Column(String name, boolean lazy, PropertyAccess field, JdbcMapping type) {
    Column(SelectableMapping mapping, boolean lazy, PropertyAccess field) {
      this(mapping.getSelectionExpression(), lazy, field, mapping.getJdbcMapping());
    }

    String selected() {
      return isTexts() ? "array_send(" + name + ")" : name;
    }

    @Nullable Object read(ResultSet row, int index, WrapperOptions options) throws SQLException {
      if (isTexts()) {
        byte[] array = row.getBytes(index);
        return array == null ? null : BinaryTextArray.texts(array);
      }
      return type.getJdbcValueExtractor().extract(row, index, options);
    }

    /** These are read in binary form, since the driver's arrays are slow. */
    private boolean isTexts() {
      return type.getJavaTypeDescriptor().getJavaTypeClass() == String[].class;
    }
  }

  private final Supplier<E> blank;
  private final String table;
  private final WrapperOptions options;
  private final List<Column> columns = new ArrayList<>();
  private final List<Column> fetched;
  private final String select;

  /** Queries leave out the lazy columns, except those named. */
  public MappedTable(
      SessionFactory sessions, Class<E> type, Supplier<E> blank, String... alsoFetched) {
    SessionFactoryImplementor factory = sessions.unwrap(SessionFactoryImplementor.class);
    EntityPersister entity = factory.getMappingMetamodel().getEntityDescriptor(type);
    if (entity.getIdentifierMapping() instanceof CompositeIdentifierMapping key) {
      key.getPartMappingType().forEachAttributeMapping(part -> add(part, false));
    } else {
      BasicEntityIdentifierMapping key =
          (BasicEntityIdentifierMapping) entity.getIdentifierMapping();
      columns.add(new Column(key.getSelectable(0), false, key.getPropertyAccess()));
    }
    boolean[] lazy = entity.getPropertyLaziness();
    entity.forEachAttributeMapping(
        each -> {
          // A composite key is there once more, as a virtual attribute.
          if (!each.isVirtual()) {
            add(each, lazy[each.getStateArrayPosition()]);
          }
        });
    this.blank = blank;
    this.table = entity.getMappedTableDetails().getTableName();
    this.options = factory.getWrapperOptions();
    this.fetched =
        columns.stream()
            .filter(column -> !column.lazy() || List.of(alsoFetched).contains(column.name()))
            .toList();
    this.select =
        fetched.stream().map(Column::selected).collect(Collectors.joining(", ", "SELECT ", ""));
  }

  /** A query for the rows of a FROM clause. */
  public Sql select(Sql from) {
    return Sql.of(select).add(from);
  }

  /** Reads a row of {@link #select}, into an entity that belongs to no session. */
  public E read(ResultSet row) throws SQLException {
    E entity = blank.get();
    int index = 1;
    for (Column column : fetched) {
      column.field().getSetter().set(entity, column.read(row, index++, options));
    }
    return entity;
  }

  /** Inserts the rows with COPY, and runs {@code meanwhile} while the server is busy with them. */
  public void copy(Connection connection, Stream<E> rows, Runnable meanwhile) {
    CopyStream.into(
        connection,
        table + " (" + columns.stream().map(Column::name).collect(Collectors.joining(", ")) + ")",
        out -> {
          for (Iterator<E> each = rows.iterator(); each.hasNext(); ) {
            E entity = each.next();
            out.row(columns.size());
            for (Column column : columns) {
              out.field(column.field().getGetter().get(entity));
            }
          }
          out.flush();
          meanwhile.run();
        });
  }

  private void add(AttributeMapping attribute, boolean lazy) {
    columns.add(new Column(attribute.getSelectable(0), lazy, attribute.getPropertyAccess()));
  }
}
