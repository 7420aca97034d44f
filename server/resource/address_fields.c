#include "server/resource/address_fields.h"

static bool read_endpoint(
	struct reader *reader, const struct field *field, json_t *value, void *member)
{
	return (json_is_string(value) && endpoint_parse(json_string_value(value), member)) ||
		reader_refuse_format(reader, value, "endpoint",
			"Use a numeric address and a port, such as 127.0.0.1:4048 or [::1]:4048. "
			"0.0.0.0 stands for all of this machine's addresses.");
}

static json_t *write_endpoint(const struct field *field, const void *member)
{
	char text[ADDRESS_SIZE];

	return json_string(endpoint_format(member, text));
}

static bool read_network(
	struct reader *reader, const struct field *field, json_t *value, void *member)
{
	return (json_is_string(value) && network_parse(json_string_value(value), member)) ||
		reader_refuse_format(reader, value, "network",
			"Use a numeric address such as 192.168.1.20, or a range such as "
			"192.168.1.0/24.");
}

static json_t *write_network(const struct field *field, const void *member)
{
	char text[ADDRESS_SIZE];

	return json_string(network_format(member, text));
}

static json_t *describe_endpoint(const struct field *field)
{
	return field_describe_string("A numeric address and a port.");
}

const struct field_type field_endpoint = { read_endpoint, write_endpoint,
	.describe = describe_endpoint };

static json_t *describe_network(const struct field *field)
{
	return field_describe_string("An address, or a range such as 10.0.0.0/8.");
}

const struct field_type field_network = { read_network, write_network,
	.describe = describe_network };
