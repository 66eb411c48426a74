using CardioMesh.Core.Signals;

namespace CardioMesh.Formats.Channels;

/// <summary>What carts, monitors and languages call the channels. For another device, add its words here.</summary>
internal static class Synonyms
{
    // Names are spelt as Spelling.Key gives them. Those after a bar have other meanings too, so they need the unit.
    // Those after a second bar have other meanings in that very unit.
    private const string Table = """
        vo2: vo2 vo2abs absvo2 vo2absolute oxygenuptake oxygenconsumption o2uptake sauerstoffaufnahme o2aufnahme
          o2opptak | | o2;
        vo2_kg: vo2 oxygenuptake oxygenconsumption o2uptake sauerstoffaufnahme o2aufnahme o2opptak vo2kg vo2rel relvo2
          vo2relative relativevo2 vo2perkg vo2bw | o2kg;
        vco2: vco2 vco2abs absvco2 co2output co2production co2abgabe | | co2;
        vco2_kg: vco2 co2output co2production co2abgabe vco2kg vco2rel relvco2 vco2perkg;
        ve: ve ventilation minuteventilation ventilacion ventilazione ventilasjon amv atemminutenvolumen | vmin | mv;
        bf: bf rf af fb fr rr breathingfrequency breathfrequency breathingrate breathrate respiratoryrate resprate
          respirationrate respiratoryfrequency atemfrequenz frequencerespiratoire frecuenciarespiratoria
          frequenzarespiratoria pustefrekvens andningsfrekvens | br resp | f;
        hr: hr hf fc bpm heartrate heartratebpm pulse puls pulso pouls pulserate herzfrequenz frequencecardiaque
          frecuenciacardiaca frequenzacardiaca hjertefrekvens hjartfrekvens syke hartslag | hrap;
        power: power watt watts workrate workr workload poweroutput leistung puissance potencia potenza effekt teho
          vermogen | p w wr po work load load1 last belastung belastning charge carga carico;
        speed: speed treadmillspeed velocity geschwindigkeit geschw vitesse velocidad velocita hastighet hastighed fart
          nopeus | v load load1 tmspd spd;
        grade: grade incline gradient steigung steig pente pendiente pendenza stigning lutning
          | elevation elev inclination load2 tmgrd | g slope;
        cadence: cadence cad rpm steprate kadenz trittfrequenz drehzahl cadencia cadenza kadens | revolution;
        acc: acc accel acceleration hipacceleration beschleunigung | activity vectormagnitude vm;
        acc_x: accx accelx accelerometerx accelerationx xacc | x ax;
        acc_y: accy accely accelerometery accelerationy yacc | y ay;
        acc_z: accz accelz accelerometerz accelerationz zacc | z az;
        cardiac_output: cardiacoutput herzzeitvolumen hzv debitcardiaque gastocardiaco | co qt qc | q;
        bp: bp abp art bloodpressure arterialpressure arterialbloodpressure fingerpressure fiap rebap blutdruck
          blodtrykk blodtryck pressionarterielle presionarterial pressionearteriosa | finap | pressure ap;
        sbp: sbp systolic systolicpressure systolicbloodpressure systolicbp bpsys sysbp psyst rrsys systolisch fisys
          resys | sys syst pas tas sap;
        dbp: dbp diastolic diastolicpressure diastolicbloodpressure diastolicbp bpdia diabp pdiast rrdia diastolisch
          fidia redia | dia diast pad tad dap;
        angle: angle tiltangle tableangle winkel kippwinkel angulo angolo vinkel | tilt;
        stepping: stepping steppingrate steppingfrequency;
        fes: fes;
        hhb: hhb deoxyhb deoxyhemoglobin deoxyhaemoglobin;
        thb: thb totalhb totalhemoglobin totalhaemoglobin;
        tsi: tsi tsipct smo2 smo2live sto2 toi;
        o2hb: o2hb hbo2 oxyhb oxyhemoglobin oxyhaemoglobin;
        rr: rr rri rrinterval rrintervals ibi interbeatinterval beatinterval nninterval ppi ppinterval;
        peto2: peto2 endtidalpo2 | eto2;
        petco2: petco2 endtidalpco2 | etco2
        """;

    private static readonly ILookup<string, (string Channel, int Doubt)> ByName = (
        from entry in Table.Split(';', StringSplitOptions.TrimEntries)
        let parts = entry.Split(':', '|')
        from part in Enumerable.Range(1, parts.Length - 1)
        from name in Spelling.Set(parts[part])
        select (Name: name, Meaning: (parts[0], part - 1)))
        .ToLookup(synonym => synonym.Name, synonym => synonym.Meaning);

    /// <summary>The channels that a name means even without a unit.</summary>
    public static IEnumerable<string> SureCandidates(string key) =>
        ByName[key].Where(meaning => meaning.Doubt == 0).Select(meaning => meaning.Channel);

    /// <summary>Whether the name may mean something else in the same unit, as an airway's Pressure does.</summary>
    public static bool OnlyResembles(string key, string channel) => ByName[key].Contains((channel, 2));

    /// <summary>The unit that readers convert a channel to, or null for one that keeps its own.</summary>
    public static string? UnitOf(string channel) => channel switch
    {
        "acc_x" or "acc_y" or "acc_z" => "g",
        "o2hb" => "µM",
        "rr" => "ms",
        "peto2" or "petco2" => "mmHg",
        _ => StandardChannels.UnitOf(channel),
    };

    /// <summary>
    /// Whether scripts may know such a column as a custom channel. It then keeps its own name and, where it cannot be
    /// converted, its own unit.
    /// </summary>
    public static bool WasCustom(string channel) => channel is "o2hb" or "rr" or "peto2" or "petco2";

    /// <summary>The channel that a header means, as far as it can be told without the values.</summary>
    public static string? ChannelOf(ColumnLabel label) => label.Unit.Length == 0
        ? SureCandidates(label.Key).FirstOrDefault()
        : ByName[label.Key].FirstOrDefault(meaning => Units.Factor(label.Unit, meaning.Channel) is not null).Channel;
}
