// gc-stress: 20000
package platform;

import static probe.Probe.eval;
import static probe.Probe.print;

import java.awt.image.BufferedImage;
import java.beans.Introspector;
import java.io.ByteArrayOutputStream;
import java.io.StringReader;
import java.sql.DriverManager;
import java.util.Date;
import java.util.logging.Handler;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import javax.imageio.ImageIO;
import javax.xml.xpath.XPathFactory;
import org.xml.sax.InputSource;

public class OtherModules {
  static class Printer extends Handler {
    @Override
    public void publish(LogRecord record) {
      print(record.getSourceClassName(), record.getSourceMethodName(), record.getMessage());
    }

    @Override
    public void flush() {}

    @Override
    public void close() {}
  }

  public static void main(String[] args) throws Exception {
    Logger logger = Logger.getAnonymousLogger();
    logger.setUseParentHandlers(false);
    logger.addHandler(new Printer());
    logger.info("logged");
    InputSource xml = new InputSource(new StringReader("<a><b n='2'/><b n='3'/></a>"));
    print(XPathFactory.newInstance().newXPath().evaluate("sum(//@n)", xml));
    eval(() -> DriverManager.getConnection("jdbc:none"));
    print(Introspector.getBeanInfo(Date.class).getPropertyDescriptors().length);
    ByteArrayOutputStream png = new ByteArrayOutputStream();
    ImageIO.write(new BufferedImage(4, 4, BufferedImage.TYPE_INT_RGB), "png", png);
    print(png.toByteArray(), "");
  }
}
