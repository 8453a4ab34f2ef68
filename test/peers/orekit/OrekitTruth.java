import java.io.File;
import java.io.FileWriter;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Scanner;
import org.hipparchus.geometry.euclidean.threed.Vector3D;
import org.orekit.bodies.CelestialBody;
import org.orekit.bodies.CelestialBodyFactory;
import org.orekit.bodies.GeodeticPoint;
import org.orekit.bodies.OneAxisEllipsoid;
import org.orekit.data.DataContext;
import org.orekit.data.DataSource;
import org.orekit.data.DirectoryCrawler;
import org.orekit.files.ccsds.definitions.BodyFacade;
import org.orekit.files.ccsds.definitions.CelestialBodyFrame;
import org.orekit.files.ccsds.definitions.FrameFacade;
import org.orekit.files.ccsds.definitions.TimeSystem;
import org.orekit.files.ccsds.ndm.ParserBuilder;
import org.orekit.files.ccsds.ndm.WriterBuilder;
import org.orekit.files.ccsds.ndm.odm.OdmHeader;
import org.orekit.files.ccsds.ndm.odm.oem.InterpolationMethod;
import org.orekit.files.ccsds.ndm.odm.oem.Oem;
import org.orekit.files.ccsds.ndm.odm.oem.OemData;
import org.orekit.files.ccsds.ndm.odm.oem.OemMetadata;
import org.orekit.files.ccsds.ndm.odm.oem.OemSegment;
import org.orekit.files.ccsds.utils.generation.Generator;
import org.orekit.files.ccsds.utils.generation.KvnGenerator;
import org.orekit.files.ccsds.utils.generation.XmlGenerator;
import org.orekit.frames.Frame;
import org.orekit.frames.FramesFactory;
import org.orekit.frames.TopocentricFrame;
import org.orekit.orbits.KeplerianOrbit;
import org.orekit.orbits.Orbit;
import org.orekit.orbits.PositionAngleType;
import org.orekit.time.AbsoluteDate;
import org.orekit.time.TimeScalesFactory;
import org.orekit.utils.Constants;
import org.orekit.utils.IERSConventions;
import org.orekit.utils.TrackingCoordinates;

/**
 * Takes the folder of Orekit's data as its argument. Each line of input is a request, whose fields are parted
 * by tabs, and gets one line of JSON.
 *
 * <pre>
 * read   FILE  OBJECT_ID  TIME...                             [x, y, z in EME2000, x, y, z in the ITRF] in km
 * write  FILE  FRAME  TIME_SYSTEM  RADIUS_KM  START  TIME...  [a site's lat, lon, and azimuth, elevation, range]
 * </pre>
 */
public class OrekitTruth {
  static final double MU = Constants.WGS84_EARTH_MU;
  static final int ROWS = 241;
  static final double STEP_S = 60;

  static AbsoluteDate utc(String time) {
    return new AbsoluteDate(time, TimeScalesFactory.getUTC());
  }

  static Frame itrf() {
    return FramesFactory.getITRF(IERSConventions.IERS_2010, false);
  }

  /** Orekit looks up an OEM's centre among JPL's planets. All that it needs of the Earth is given here instead. */
  static CelestialBody earthAlone(String name) {
    return (CelestialBody) Proxy.newProxyInstance(
        CelestialBody.class.getClassLoader(),
        new Class<?>[] {CelestialBody.class},
        (body, method, arguments) -> switch (method.getName()) {
          case "getName" -> name;
          case "getGM" -> MU;
          default -> throw new UnsupportedOperationException(method.getName());
        });
  }

  static List<String> read(String[] request) {
    Oem oem = new ParserBuilder().withMu(MU).buildOemParser().parseMessage(new DataSource(request[1]));
    var propagator = oem.getSatellites().get(request[2]).getPropagator();
    List<String> rows = new ArrayList<>();
    for (String time : Arrays.copyOfRange(request, 3, request.length)) {
      Vector3D a = propagator.getPosition(utc(time), FramesFactory.getEME2000()).scalarMultiply(1e-3);
      Vector3D b = propagator.getPosition(utc(time), itrf()).scalarMultiply(1e-3);
      rows.add(List.of(a.getX(), a.getY(), a.getZ(), b.getX(), b.getY(), b.getZ()).toString());
    }
    return rows;
  }

  static void writeOem(String file, Orbit orbit, String frameName, String timeSystem) throws Exception {
    // Orekit's own ICRF is centred on the solar system, and about the Earth it is the GCRF.
    Frame frame = switch (frameName) {
      case "EME2000" -> FramesFactory.getEME2000();
      case "TEME" -> FramesFactory.getTEME();
      case "ITRF2020" -> itrf();
      default -> FramesFactory.getGCRF();
    };
    OemData data = new OemData();
    for (int row = 0; row < ROWS; row++) {
      data.addData(orbit.shiftedBy(row * STEP_S).getPVCoordinates(frame), false);
    }
    OemMetadata metadata = new OemMetadata(7);
    metadata.setObjectName("PEER");
    metadata.setObjectID("2000-001A");
    metadata.setCenter(new BodyFacade("EARTH", null));
    metadata.setReferenceFrame(new FrameFacade(frame, CelestialBodyFrame.parse(frameName), null, null, frameName));
    metadata.setTimeSystem(TimeSystem.valueOf(timeSystem));
    metadata.setStartTime(orbit.getDate());
    metadata.setStopTime(orbit.getDate().shiftedBy((ROWS - 1) * STEP_S));
    metadata.setInterpolationMethod(InterpolationMethod.LAGRANGE);
    OdmHeader header = new OdmHeader();
    header.setFormatVersion(3);
    header.setOriginator("OREKIT");
    header.setCreationDate(orbit.getDate());
    Oem oem = new Oem(
        header, List.of(new OemSegment(metadata, data, MU)), IERSConventions.IERS_2010, DataContext.getDefault(), MU);
    try (FileWriter out = new FileWriter(file);
        Generator generator = file.endsWith(".xml")
            ? new XmlGenerator(out, 2, file, Constants.JULIAN_DAY, true, null)
            : new KvnGenerator(out, 20, file, Constants.JULIAN_DAY, 0)) {
      new WriterBuilder().buildOemWriter().writeMessage(generator, oem);
    }
  }

  static List<String> write(String[] request) throws Exception {
    Orbit orbit = new KeplerianOrbit(
        Double.parseDouble(request[4]) * 1e3, 0.001, 0.9, 1, 2, 3, PositionAngleType.MEAN,
        FramesFactory.getGCRF(), utc(request[5]), MU);
    writeOem(request[1], orbit, request[2], request[3]);
    var earth = new OneAxisEllipsoid(Constants.WGS84_EARTH_EQUATORIAL_RADIUS, Constants.WGS84_EARTH_FLATTENING, itrf());
    List<String> rows = new ArrayList<>();
    for (String time : Arrays.copyOfRange(request, 6, request.length)) {
      AbsoluteDate date = utc(time);
      Vector3D position = orbit.shiftedBy(date.durationFrom(orbit.getDate())).getPosition(itrf());
      // Nearly under the satellite, where an error in its position makes the largest angle.
      GeodeticPoint below = earth.transform(position, itrf(), date);
      GeodeticPoint site = new GeodeticPoint(below.getLatitude() + 0.01, below.getLongitude() + 0.01, 0);
      TrackingCoordinates look = new TopocentricFrame(earth, site, "site").getTrackingCoordinates(position, itrf(), date);
      rows.add(List.of(
          Math.toDegrees(site.getLatitude()), Math.toDegrees(site.getLongitude()),
          Math.toDegrees(look.getAzimuth()), Math.toDegrees(look.getElevation()), look.getRange() / 1e3).toString());
    }
    return rows;
  }

  public static void main(String[] args) throws Exception {
    DataContext.getDefault().getDataProvidersManager().addProvider(new DirectoryCrawler(new File(args[0])));
    CelestialBodyFactory.addCelestialBodyLoader(CelestialBodyFactory.EARTH, OrekitTruth::earthAlone);
    for (Scanner input = new Scanner(System.in); input.hasNextLine(); ) {
      String[] request = input.nextLine().split("\t");
      System.out.println(request[0].equals("read") ? read(request) : write(request));
    }
  }
}
