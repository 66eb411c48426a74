using CardioMesh.Core.Signals;

namespace CardioMesh.Formats.Channels;

/// <summary>What carts, monitors and languages call the channels. To support another device, add its words here.</summary>
internal static class Synonyms
{
    private const string Oxygen =
        "vo2 vo2abs absvo2 vo2absolute oxygenuptake oxygenconsumption o2uptake sauerstoffaufnahme o2aufnahme o2opptak";

    private const string CarbonDioxide = "vco2 vco2abs absvco2 co2output co2production co2abgabe";

    // Names are spelt as Spelling.Key gives them. Those after the bar have other meanings too, so they need the unit.
    private static readonly (string Channel, string Names)[] Table =
    [
        ("vo2", $"{Oxygen} | o2"),
        ("vo2_kg", $"{Oxygen} vo2kg vo2rel relvo2 vo2relative relativevo2 vo2perkg vo2bw | o2kg"),
        ("vco2", $"{CarbonDioxide} | co2"),
        ("vco2_kg", $"{CarbonDioxide} vco2kg vco2rel relvco2 vco2perkg"),
        ("ve", "ve ventilation minuteventilation ventilacion ventilazione ventilasjon amv atemminutenvolumen | mv vmin"),
        ("bf", "bf rf af fb breathingfrequency breathfrequency breathingrate breathrate respiratoryrate respirationrate "
            + "respiratoryfrequency resprate atemfrequenz frequencerespiratoire frecuenciarespiratoria "
            + "frequenzarespiratoria pustefrekvens andningsfrekvens fr rr | br f resp"),
        ("hr", "hr hf fc heartrate heartratebpm pulse puls pulso pouls pulserate herzfrequenz frequencecardiaque "
            + "frecuenciacardiaca frequenzacardiaca hjertefrekvens hjartfrekvens syke hartslag bpm | hrap"),
        ("power", "power watt watts workrate workr workload poweroutput leistung puissance potencia potenza effekt teho "
            + "vermogen | p w wr po work load load1 last belastung belastning charge carga carico"),
        ("speed", "speed velocity geschwindigkeit geschw vitesse velocidad velocita hastighet hastighed fart nopeus "
            + "treadmillspeed | v load load1 tmspd spd"),
        ("grade", "grade incline gradient steigung steig pente pendiente pendenza stigning lutning "
            + "| slope elevation elev inclination load2 tmgrd g"),
        ("cadence", "cadence cad rpm kadenz trittfrequenz cadencia cadenza kadens steprate drehzahl | revolution"),
        ("acc", "acc accel acceleration hipacceleration beschleunigung | activity vectormagnitude vm"),
        ("acc_x", "accx accelx accelerometerx accelerationx xacc | x ax"),
        ("acc_y", "accy accely accelerometery accelerationy yacc | y ay"),
        ("acc_z", "accz accelz accelerometerz accelerationz zacc | z az"),
        ("cardiac_output", "cardiacoutput herzzeitvolumen hzv debitcardiaque gastocardiaco | co q qt qc"),
        ("bp", "bp abp art bloodpressure arterialpressure arterialbloodpressure fingerpressure fiap rebap blutdruck "
            + "blodtrykk blodtryck pressionarterielle presionarterial pressionearteriosa | pressure ap finap"),
        ("sbp", "sbp systolic systolicpressure systolicbloodpressure systolicbp bpsys sysbp psyst rrsys systolisch fisys "
            + "resys | sys syst pas tas sap"),
        ("dbp", "dbp diastolic diastolicpressure diastolicbloodpressure diastolicbp bpdia diabp pdiast rrdia diastolisch "
            + "fidia redia | dia diast pad tad dap"),
        ("angle", "angle tiltangle tableangle winkel kippwinkel angulo angolo vinkel | tilt"),
        ("stepping", "stepping steppingrate steppingfrequency"),
        ("fes", "fes"),
        ("hhb", "hhb deoxyhb deoxyhemoglobin deoxyhaemoglobin"),
        ("thb", "thb totalhb totalhemoglobin totalhaemoglobin"),
        ("tsi", "tsi tsipct smo2 smo2live sto2 toi"),
    ];

    private static readonly ILookup<string, (string Channel, bool NeedsUnit)> ByName = Table
        .SelectMany(entry => entry.Names.Split('|').SelectMany((names, part) =>
            Spelling.Set(names).Select(name => (Name: name, Meaning: (entry.Channel, NeedsUnit: part > 0)))))
        .ToLookup(synonym => synonym.Name, synonym => synonym.Meaning);

    /// <summary>The channels that a name may mean. The unit decides between them.</summary>
    public static IEnumerable<string> Candidates(string key) => ByName[key].Select(meaning => meaning.Channel);

    /// <summary>The channels that a name means even without a unit.</summary>
    public static IEnumerable<string> SureCandidates(string key) =>
        ByName[key].Where(meaning => !meaning.NeedsUnit).Select(meaning => meaning.Channel);

    /// <summary>The unit that readers convert a channel to, or null for one that keeps its own.</summary>
    public static string? UnitOf(string channel) =>
        StandardChannels.UnitOf(channel is "acc_x" or "acc_y" or "acc_z" ? "acc" : channel);

    /// <summary>The channel that a header means, as far as it can be told without the values.</summary>
    public static string? ChannelOf(ColumnLabel label) => label.Unit.Length > 0
        ? Candidates(label.Key).FirstOrDefault(channel => Units.Factor(label.Unit, channel) is not null)
        : SureCandidates(label.Key).FirstOrDefault();
}
