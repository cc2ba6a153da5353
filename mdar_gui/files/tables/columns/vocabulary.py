"""The words of headings in English, German, French, Spanish and Portuguese.

Phrases are written without accents, spaces or small words, as `headings` reduces a heading. Where
two columns could have one role, the phrase that stands earlier here wins.
"""

from mdar_gui.files.tables.columns.roles import End, Field, Kind


def _words(text: str) -> tuple[str, ...]:
    return tuple(text.split())


SMALL_WORDS = _words("of the at in per each de du des d l la le el del da do das dos na no en em")

END_WORDS = {
    End.PICKUP: _words(
        "pickup pick pu collection collect origin orig source src sender shipper loading "
        "abholung abhol absender lade enlevement ramassage collecte chargement expediteur origine "
        "recogida recoleccion origen remitente retiro coleta recolha origem remetente retirada"
    ),
    End.DELIVERY: _words(
        "delivery deliver dropoff drop destination dest dst recipient receiver consignee shipto "
        "shipping unloading lieferung liefer zustellung zustell anlieferung entlade ziel empfanger "
        "livraison destinataire entrega destino destinatario envio"
    ),
}
# Beside a place these name an end of the parcel; beside a time, an end of the window.
FROM_WORDS = _words(
    "from start begin open opens earliest early after min von ab beginn anfang fruhestens "
    "de debut depart desde inicio das"
)
TO_WORDS = _words(
    "to end until till close closes latest late before by max bis nach ende spatestens a "
    "vers fin arrivee hasta ate para fim as"
)

_PLACE = {
    Field.LATITUDE: "lat latitude breitengrad breite geobreite latitud gpslat gpslatitude y ycoord",
    Field.LONGITUDE: (
        "lon lng long longitude langengrad laengengrad lange geolange longitud gpslon gpslng "
        "gpslongitude x xcoord"
    ),
    Field.POSITION: (
        "position coordinates coords latlon latlng latlong latitudelongitude lonlat lnglat "
        "longitudelatitude gps gpscoordinates koordinaten coordonnees coordonneesgps coordenadas "
        "posicion posicao location standort ubicacion localizacao point wkt geom geometry"
    ),
    Field.ADDRESS: (
        "address addresses fulladdress streetaddress addressline addr street streetname road "
        "addressstreet customeraddress adresse anschrift strasse str strassehausnummer strassenr "
        "strasseundhausnummer rue voie direccion domicilio calle endereco morada rua logradouro "
        "place lieu lugar local"
    ),
    Field.HOUSE_NUMBER: (
        "housenumber houseno housenr streetnumber streetno hausnummer hausnr hnr numerorue "
        "numerovoie numerocalle numeroporta"
    ),
    Field.POSTCODE: (
        "zip zipcode postcode postalcode zippostalcode plz postleitzahl codepostal cp codigopostal "
        "cep"
    ),
    Field.TOWN: (
        "city town village locality suburb ort stadt gemeinde plzort ville commune localite ciudad "
        "localidad poblacion municipio comuna cidade localidade"
    ),
}
_SKILLS = (
    "skills skill requiredskills requires requirements needs features vehiclefeatures equipment "
    "capabilities fahigkeiten anforderungen ausstattung competences equipement habilidades "
    "requisitos competencias"
)
_DEPOT = "depot depotname warehouse hub base lager entrepot deposito almacen bodega armazem"
_TRUCK = "truck vehicle van fahrzeug lkw camion vehicule vehiculo caminhao camiao veiculo"
_FLEET = {
    Field.TRUCK_COUNT: (
        "trucks vehicles vans numbertrucks numbervehicles truckcount vehiclecount fleet fleetsize "
        "count quantity qty fahrzeuge anzahlfahrzeuge anzahllkw lkws anzahl camions vehicules "
        "nombrecamions nombrevehicules camiones vehiculos numerocamiones numerovehiculos cantidad "
        "caminhoes camioes veiculos numeroveiculos quantidade"
    ),
    Field.WINDOW: (
        "shift shifttime workinghours workingtime work hours time timewindow openinghours schicht "
        "arbeitszeit offnungszeiten horaires horaire service turno horario jornada"
    ),
    Field.OPENS: "departure abfahrt schichtbeginn schichtstart arbeitsbeginn salida saida",
    Field.CLOSES: "backby returnby ruckkehr schichtende arbeitsende retour regreso retorno",
    Field.SKILLS: _SKILLS,
    Field.END_DEPOT: (
        "enddepot endsdepot returndepot returnto endlocation endaddress endplace finishdepot "
        "zieldepot depotarrivee depotfin depotretour depositofinal depositollegada depositochegada"
    ),
}
_PHRASES = {
    Kind.PARCELS: {
        Field.NAME: (
            "parcelid orderid id orderno ordernumber ordernr order parcel parcelno parcelnumber "
            "shipmentid shipment jobid job taskid stopid packageid trackingnumber trackingid "
            "auftragsnummer auftragsnr auftragnr auftrag sendungsnummer sendung bestellnummer "
            "paketnummer paket numerocommande ncommande idcommande commande idcolis nocolis "
            "numerocolis nocommande nopedido numeropedido "
            "npedido idpedido pedido orden encomenda identifiant identificador reference ref "
            "referenz referencia codigo number nummer numero nr no n featureid"
        ),
        Field.RELATED: (
            "relatedorderid relatedorder relatedid relatedto related linkedorderid linkedorder "
            "linkedid linkedto pairid pair partnerid verknupfterauftrag zugehorigerauftrag "
            "commandeliee pedidorelacionado pedidovinculado"
        ),
        Field.STOP_TYPE: (
            "ordertype stoptype typestop tasktype jobtype type action activity auftragsart typ "
            "art typecommande typearret tipo tipopedido tipoparada"
        ),
        **_PLACE,
        Field.SERVICE: (
            "service servicetime serviceduration timestop stoptime stopduration duration "
            "dwelltime timeonsite handlingtime servicezeit standzeit stoppzeit aufenthalt "
            "aufenthaltsdauer dauer ladezeit entladezeit duree dureeservice dureearret "
            "tempsservice tempsarret tempssurplace duracion tiemposervicio tiempoparada servicio "
            "duracao temposervico tempoparada tempoatendimento servico"
        ),
        Field.WINDOW: (
            "timewindow timewindows window windows tw timeslot slot time hours openinghours "
            "zeitfenster fenster zeit uhrzeit offnungszeiten creneau creneauhoraire plagehoraire "
            "fenetre fenetrehoraire horaire horaires heure ventana ventanahoraria ventanatiempo "
            "franja franjahoraria horario hora janela janelahorario janelatempo"
        ),
        Field.OPENS: (
            "earliestarrival readytime ready notbefore completeafter opening fruhestezeit "
            "fruhesteankunft startzeit auplustot heureauplustot ouverture apertura abertura "
            "horainicial"
        ),
        Field.CLOSES: (
            "latestarrival duetime due duedate deadline notafter completebefore closing "
            "spatestezeit spatesteankunft endzeit auplustard heureauplustard fermeture "
            "heurelimite cierre horalimite horafinal"
        ),
        Field.SKILLS: _SKILLS,
        Field.DEPOT: f"{_DEPOT} fromdepot startdepot",
        Field.TRUCK: (
            f"pinnedtruck pinned pinnedto assignedtruck assignedvehicle truckid vehicleid {_TRUCK}"
        ),
    },
    Kind.DEPOTS: {
        Field.NAME: f"name {_DEPOT} nom nombre nome bezeichnung title label depotid id featureid",
        **_PLACE,
        **_FLEET,
        Field.TRUCK_COUNT: f"{_FLEET[Field.TRUCK_COUNT]} lkw",
    },
    Kind.TRUCKS: {
        Field.NAME: (
            f"name truckname vehiclename {_TRUCK} truckid vehicleid id nom nombre nome bezeichnung "
            "plate licenseplate kennzeichen immatriculation matricula placa driver fahrer"
        ),
        Field.DEPOT: (
            f"{_DEPOT} startdepot homedepot startlocation startaddress startplace standort "
            "depotdepart depositoinicial depositosalida"
        ),
        **_FLEET,
    },
}
PHRASES = {
    kind: {
        phrase: (field, rank)
        for field, phrases in fields.items()
        for rank, phrase in enumerate(_words(phrases))
    }
    for kind, fields in _PHRASES.items()
}

_MEASURE_WORDS = {
    "size": (
        "size load demand amount grosse groesse menge ladung taille charge tamano carga tamanho "
        "demanda"
    ),
    "weight": (
        "weight mass grossweight payload gewicht bruttogewicht gesamtgewicht nutzlast zuladung "
        "poids poidsbrut chargeutile peso pesobruto cargautil"
    ),
    "volume": "volume vol cube volumen ladevolumen laderaum cubagem",
    "count": (
        "count quantity qty pieces pcs units items parcels packages boxes anzahl stuck stuckzahl "
        "pakete packstucke quantite colis nombrecolis cantidad bultos paquetes unidades "
        "quantidade qtd qtde qte volumes pacotes colli kolli cartons"
    ),
    "pallets": (
        "pallets pallet palletspaces paletten palettenplatze stellplatze palettes palets pales "
        "paletes"
    ),
}
MEASURE_OF = {word: name for name, words in _MEASURE_WORDS.items() for word in _words(words)}
SIZE_WORDS = _words("size load demand amount")
CAPACITY_WORDS = _words(
    "capacity capacities cap max maximum kapazitat kapazitaet capacite capacidad capacidade"
)

# Columns that are plainly for people, so that leaving them out of planning needs no warning.
NAME_WORDS = _words("name customer customername client kunde nom nombre nome cliente")
NOTE_WORDS = NAME_WORDS + _words(
    "phone telephone tel mobile email mail contact company note notes comment comments remarks "
    "instructions description details state province country region telefon handy kontakt firma "
    "notiz notizen bemerkung hinweis kommentar land remarque remarques commentaire societe pays "
    "telefono nota notas comentario comentarios observaciones empresa contacto pais estado "
    "telefone celular contato observacoes obs"
)
STOP_TYPES = {
    **dict.fromkeys((*END_WORDS[End.PICKUP], "p", "load", "abholen", "laden"), End.PICKUP),
    **dict.fromkeys((*END_WORDS[End.DELIVERY], "d", "unload", "liefern", "entladen"), End.DELIVERY),
}
SHEET_WORDS = {
    Kind.PARCELS: _words(
        "parcel order stop job deliver shipment auftr paket colis commande pedido"
    ),
    Kind.DEPOTS: _words("depot deposito warehouse hub lager entrepot almacen armazem"),
    Kind.TRUCKS: _words("truck vehic fleet vans fahrzeug lkw flotte camion flota veiculo frota"),
}
TOTAL_WORDS = _words(
    "total totals sum subtotal grandtotal summe gesamt gesamtsumme somme suma soma"
)
NOTHING_WORDS = _words("- -- – — n/a na null none nan nil \\n")
NO_LIMIT_WORDS = _words(
    "unlimited nolimit inf infinity ∞ unbegrenzt illimite ilimitado sinlimite semlimite"
)
OWNER_WORDS = _words("parcel package order truck vehicle total")
NO_MEASURES = _words("due paid owed date class category code")  # "Amount due" is money.
BARE_NUMBER_WORDS = _words("number nummer numero nr no n")
LENGTH_OF_TIME = _words("time zeit temps tiempo tempo")  # With a unit: "Time (min)".
HOW_MANY_WORDS = _words("number no nr n nb nbre nombre numero anzahl count qty quantity cantidad")
SERVICE_OR_PRODUCT = _words("service servicio servico")
POSTAGE_WORDS = _words("shipping delivery envio lieferung livraison entrega")
# Headings of yes-or-no columns that name a skill.
SKILL_WORDS = _words(
    "cooling cooled refrigerated refrigeration chilled frozen fridge reefer taillift liftgate "
    "hazmat adr kuhlung gekuhlt hebebuhne gefahrgut frigo refrigere hayon refrigerado"
)
ANSWERS = {
    **dict.fromkeys(_words("yes y true x 1 ✓ ja j wahr oui vrai si sim verdadero"), True),
    **dict.fromkeys(_words("no n false 0 nein falsch non faux nao falso"), False),
}
# A heading that is one slip away from one of these means it.
OFTEN_MISSPELT = _words(
    "address latitude longitude delivery pickup weight volume quantity capacity duration service "
    "earliest window"
)
LENGTH_OR_AXIS = _words("breite lange")
