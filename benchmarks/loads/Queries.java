import java.math.BigDecimal;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.SplittableRandom;

/** Fills an H2 database in memory, then runs updates, point look-ups, joins and aggregates. */
public class Queries {
  private static final int CUSTOMERS = 2000;
  private static final int ORDERS = 40_000;
  private static final SplittableRandom RANDOM = new SplittableRandom(1);

  /** Runs a statement, and returns a checksum of its rows or the number that it changed. */
  static long execute(PreparedStatement statement, Object... parameters) throws SQLException {
    for (int i = 0; i < parameters.length; i++) statement.setObject(i + 1, parameters[i]);
    if (!statement.execute()) return statement.getUpdateCount();
    long checksum = 0;
    try (ResultSet rows = statement.getResultSet()) {
      int columns = rows.getMetaData().getColumnCount();
      while (rows.next()) {
        for (int i = 1; i <= columns; i++) checksum = 31 * checksum + rows.getString(i).hashCode();
      }
    }
    return checksum;
  }

  interface Parameters {
    Object[] of(int round);
  }

  static void repeat(Connection database, int rounds, String sql, Parameters parameters)
      throws SQLException {
    long checksum = 0;
    try (PreparedStatement statement = database.prepareStatement(sql)) {
      for (int i = 0; i < rounds; i++) checksum += execute(statement, parameters.of(i));
    }
    System.out.println(checksum);
  }

  public static void main(String[] args) throws SQLException {
    try (Connection database = DriverManager.getConnection("jdbc:h2:mem:");
        Statement schema = database.createStatement()) {
      schema.execute("""
          create table customers(id int primary key, name varchar(40), city varchar(20));
          create table orders(id int primary key, customer int references customers,
                              amount decimal(10, 2), week int);
          create index on orders(week)""");
      repeat(database, CUSTOMERS, "insert into customers values(?, ?, ?)",
          i -> new Object[] {i, "customer " + i, "city " + RANDOM.nextInt(50)});
      repeat(database, ORDERS, "insert into orders values(?, ?, ?, ?)",
          i -> new Object[] {i, RANDOM.nextInt(CUSTOMERS),
              BigDecimal.valueOf(RANDOM.nextInt(99_999), 2), RANDOM.nextInt(52)});
      repeat(database, 10_000, "update orders set amount = amount + 1 where id = ?",
          i -> new Object[] {RANDOM.nextInt(ORDERS)});
      repeat(database, 10_000, "select count(*), coalesce(max(amount), 0) from orders where customer = ?",
          i -> new Object[] {RANDOM.nextInt(CUSTOMERS)});
      repeat(database, 40, """
          select city, count(*), sum(amount) from orders left join customers c on customer = c.id
          where week between ? and ? group by city order by 3 desc, 1 limit 10""",
          i -> new Object[] {i % 48, i % 48 + 4});
      repeat(database, 200, "select name from customers where name like ? order by city, id",
          i -> new Object[] {"%" + i + "%"});
    }
  }
}
