import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;

/** Fills and queries the database at a JDBC URL. */
public class Sql {
  public static void main(String[] args) throws SQLException {
    try (Connection connection = DriverManager.getConnection(args[0]);
        Statement statement = connection.createStatement()) {
      connection.setAutoCommit(false);
      statement.execute("CREATE TABLE item (id INT PRIMARY KEY, name VARCHAR(20))");
      PreparedStatement insert = connection.prepareStatement("INSERT INTO item VALUES (?, ?)");
      for (int i = 0; i < 200; i++) {
        insert.setInt(1, i);
        insert.setString(2, "né" + i % 3);
        insert.execute();
      }
      connection.commit();
      ResultSet rows = statement.executeQuery("SELECT name, SUM(id) FROM item GROUP BY name ORDER BY name");
      while (rows.next()) System.out.println(rows.getString(1) + " " + rows.getLong(2));
      try {
        insert.execute();
      } catch (SQLException duplicate) {
        System.out.println(duplicate.getSQLState() + " " + duplicate.getErrorCode());
      }
      connection.rollback();
    }
  }
}
