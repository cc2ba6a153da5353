"""Whole headings and cells that mean something as they stand, in five languages."""

from mdar_gui.files.tables.columns.roles import End, Kind


def words_of(text: str) -> tuple[str, ...]:
    return tuple(text.split())


# Of several columns that could name a row, the one that stands earliest here does.
NAME_ORDER = {
    Kind.PARCELS: words_of(
        "parcelid orderid id orderno ordernumber ordernr order parcel parcelno parcelnumber "
        "shipmentid shipment jobid job taskid stopid packageid trackingnumber trackingid "
        "auftragsnummer auftragsnr auftragnr auftrag sendungsnummer sendung bestellnummer "
        "paketnummer paket numerocommande ncommande idcommande commande idcolis nocolis "
        "numerocolis nocommande nopedido numeropedido npedido idpedido pedido orden encomenda "
        "identifiant identificador reference ref referenz referencia codigo number nummer numero "
        "nr no n featureid"
    ),
    Kind.DEPOTS: words_of(
        "name depot depotname warehouse hub base lager entrepot deposito almacen bodega armazem "
        "nom nombre nome bezeichnung title label depotid id featureid"
    ),
    Kind.TRUCKS: words_of(
        "name truckname vehiclename truck vehicle van fahrzeug lkw camion vehicule vehiculo "
        "caminhao camiao veiculo truckid vehicleid id nom nombre nome bezeichnung plate "
        "licenseplate kennzeichen immatriculation matricula placa driver fahrer"
    ),
}
CUSTOMER_NAMES = words_of("name customer customername client kunde nom nombre nome cliente")
STOP_TYPES = {
    **dict.fromkeys(
        words_of(
            "p c pickup pick pu collection collect origin orig source src sender shipper load "
            "loading abholung abhol abholen absender lade laden beladung beladen enlevement "
            "ramassage collecte chargement retrait expediteur origine recogida recoger carga "
            "recoleccion origen remitente retiro coleta recolha origem remetente retirada"
        ),
        End.PICKUP,
    ),
    **dict.fromkeys(
        words_of(
            "d delivery deliver del dropoff drop do destination dest dst recipient receiver "
            "consignee shipto shipping unload unloading lieferung liefer liefern zustellung "
            "zustell zustellen anlieferung auslieferung entlade entladen entladung ziel empfanger "
            "livraison depose dechargement destinataire entrega entregar descarga destino "
            "destinatario envio"
        ),
        End.DELIVERY,
    ),
}
# Cells that say how an order came in or goes out, and so are no place.
CHANNELS = words_of(
    "web website webshop online onlineshop onlinestore app ios android pos phone telephone telefon "
    "email mail fax api manual import shopify woocommerce amazon ebay etsy instagram facebook "
    "google whatsapp marketplace instore store shop direct organic referral express standard "
    "economy free courier local localdelivery sameday nextday overnight pickup delivery"
)
CANCELLED = words_of(
    "cancelled canceled refunded voided void wccancelled wcrefunded storniert storno annule "
    "annulee cancelado cancelada anulado anulada"
)
DONE = words_of(
    "fulfilled shipped delivered completed wccompleted abgeschlossen versendet zugestellt livre "
    "livree entregado entregue"
)
FLAT_WORDS = words_of(
    "apt apartment flat unit suite ste floor fl room building bldg block box c/o whg wohnung etage "
    "og stock haus top app bat piso puerta andar apto sala bloco"
)
SHEET_WORDS = {
    Kind.PARCELS: words_of(
        "parcel order stop job deliver shipment auftr paket colis commande pedido"
    ),
    Kind.DEPOTS: words_of("depot deposito warehouse hub lager entrepot almacen armazem"),
    Kind.TRUCKS: words_of("truck vehic fleet vans fahrzeug lkw flotte camion flota veiculo frota"),
}
TOTAL_WORDS = words_of(
    "total totals sum subtotal grandtotal summe gesamt gesamtsumme somme suma soma"
)
NOTHING_WORDS = words_of("- -- – — n/a na null none nan nil \\n")
NO_LIMIT_WORDS = words_of(
    "unlimited nolimit inf infinity ∞ unbegrenzt illimite ilimitado sinlimite semlimite"
)
# Headings of yes-or-no columns that name a skill.
SKILL_WORDS = words_of(
    "cooling cooled refrigerated refrigeration chilled frozen fridge reefer taillift liftgate "
    "hazmat adr kuhlung gekuhlt hebebuhne gefahrgut frigo refrigere hayon refrigerado"
)
ANSWERS = {
    **dict.fromkeys(words_of("yes y true x 1 ✓ ja j wahr oui vrai si sim verdadero"), True),
    **dict.fromkeys(words_of("no n false 0 nein falsch non faux nao falso"), False),
}
LENGTH_OR_AXIS = words_of("breite lange")
# Cells that free a truck's start or end from any place.
OPEN_ENDS = words_of(
    "anywhere any open firststop laststop firstdoor lastdoor lastdelivery firstpickup noreturn "
    "beliebig uberall offen ersterstopp letzterstopp ersterhalt letzterhalt nimporteou "
    "premierarret dernierarret libre cualquierlugar primeraparada ultimaparada qualquerlugar "
    "primeiraparada primeiraparagem ultimaparagem"
)
EVERYWHERE = words_of("all any anywhere everywhere alle uberall toutes partout todas")
# Whether a truck works today.
TRUCK_STATES = {
    **dict.fromkeys(
        words_of(
            "on active available working works onduty inservice aktiv verfugbar actif disponible "
            "activo ativo disponivel"
        ),
        True,
    ),
    **dict.fromkeys(
        words_of(
            "off offtoday inactive unavailable absent sick holiday leave parked repair workshop "
            "maintenance outofservice frei inaktiv krank urlaub werkstatt inactif indisponible "
            "repos malade conge inactivo ausente taller inativo folga oficina"
        ),
        False,
    ),
}
